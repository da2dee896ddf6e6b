//! The BlocksDS template and adapter, built by their makefile on the stand-in in `sdks/blocksds`.
