//! The term dictionary and the RDF readers and writers of Tacita.
