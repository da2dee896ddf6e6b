//! The calico template and adapter, on the host with the stand-in in `sdks/calico`.
