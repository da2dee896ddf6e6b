//! Sequences and archives as people and other tools write them.
