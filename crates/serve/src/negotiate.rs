//! Picks the syntax of a response from the `Accept` header.

use hyper::StatusCode;
use itertools::Itertools;
use oxrdfio::{JsonLdProfileSet, RdfFormat};
use tacita_query::ResultFormat::{self, Csv, Json, Tsv, Xml};

use crate::response::Refusal;

/// How answers are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    /// As `tacita query` writes them, which for triples is N-Triples.
    Results(ResultFormat),
    Graph(RdfFormat),
}

/// A `Content-Type`, and what it stands for. Among equals, the first offer wins.
type Offer = (&'static str, Syntax);

const FOR_ROWS: &[Offer] = &[
    ("application/sparql-results+json", Syntax::Results(Json)),
    ("application/sparql-results+xml", Syntax::Results(Xml)),
    ("text/tab-separated-values; charset=utf-8", Syntax::Results(Tsv)),
    ("text/csv; charset=utf-8", Syntax::Results(Csv)),
    ("application/json", Syntax::Results(Json)),
    ("application/xml", Syntax::Results(Xml)),
];

const FOR_TRIPLES: &[Offer] = &[
    ("application/n-triples", Syntax::Results(Tsv)),
    ("text/turtle; charset=utf-8", Syntax::Results(Tsv)),
    ("text/plain; charset=utf-8", Syntax::Results(Tsv)),
    ("application/rdf+xml", Syntax::Graph(RdfFormat::RdfXml)),
    (
        "application/ld+json",
        Syntax::Graph(RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() }),
    ),
];

pub(crate) fn choose(accept: &str, is_construct: bool) -> Result<Offer, Refusal> {
    let offers = if is_construct { FOR_TRIPLES } else { FOR_ROWS };
    let accept = if accept.trim().is_empty() { "*/*" } else { accept }.to_ascii_lowercase();
    let rated =
        offers.iter().rev().filter_map(|offer| Some((rating(&accept, media_type(offer))?, offer)));
    let best = rated.filter(|((quality, _), _)| *quality > 0).max_by_key(|(rating, _)| *rating);
    best.map(|(_, offer)| *offer).ok_or_else(|| {
        let offers = offers.iter().map(media_type).join(", ");
        Refusal::new(StatusCode::NOT_ACCEPTABLE, format!("these answers come as {offers}"))
    })
}

fn media_type((content_type, _): &Offer) -> &'static str {
    content_type.split(';').next().unwrap_or_default()
}

/// The quality, in thousandths, of the most exact range that has the type, and how exact that is.
fn rating(accept: &str, media_type: &str) -> Option<(u32, u8)> {
    let ranges = accept.split(',').filter_map(|range| {
        let mut parts = range.split(';').map(str::trim);
        let exactness = match parts.next()? {
            "*/*" | "*" => 0,
            name if name.strip_suffix('*').is_some_and(|kind| media_type.starts_with(kind)) => 1,
            name if name == media_type => 2,
            _ => return None,
        };
        let quality = parts.find_map(|part| part.strip_prefix("q=")?.parse::<f32>().ok());
        Some(((quality.unwrap_or(1.0) * 1000.0) as u32, exactness))
    });
    ranges.max_by_key(|&(quality, exactness)| (exactness, quality))
}
