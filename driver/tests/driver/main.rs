//! The engine and the client on the host.

mod client;
mod conformance;
mod damage;
mod loading;
mod rig;
mod streams;
