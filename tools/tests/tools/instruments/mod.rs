//! `@INSTRUMENT`, setting by setting. Each test builds one instrument, and plays it in the preview.

mod baking;
mod curves;
mod fixture;
mod live;
mod movement;
mod text;
mod voices;
mod zones;
