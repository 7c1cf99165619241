//! A Datalog engine on differential dataflow.
