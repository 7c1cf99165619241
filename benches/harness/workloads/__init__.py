"""The workloads by name, in the order in which they run."""

from . import batch, comparisons, conditions, exact, queries, refusals, releases, shapes, streams

WORKLOADS = {
    workload.__name__.replace("_", "-"): workload
    for workload in (
        batch.batch,
        batch.generated,
        conditions.when,
        releases.publish,
        batch.workers,
        batch.cluster,
        streams.updates,
        streams.endurance,
        comparisons.engines,
        queries.queries,
        exact.optimal,
        exact.iga,
        exact.ga,
        shapes.cascade,
        shapes.hubs,
        shapes.many_rules,
        shapes.hierarchy,
        shapes.literals,
        shapes.transitive,
        refusals.refusals,
        batch.scaling,
        comparisons.baseline,
    )
}
