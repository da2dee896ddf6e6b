//! The engine and the client on the host.

mod conformance;
mod controls;
mod damage;
mod life_cycle;
mod loading;
mod modules;
mod overload;
mod pausing;
mod streams;
mod voices;
