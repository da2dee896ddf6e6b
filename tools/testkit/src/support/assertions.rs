//! Assertions that say what was found.

#[track_caller]
pub fn assert_near(measured: f64, wanted: f64, tolerance: f64) {
    let is_near = (measured - wanted).abs() <= tolerance;
    assert!(is_near, "{measured} is not within {tolerance} of {wanted}");
}

#[track_caller]
pub fn assert_has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "`{wanted}` is not in:\n{text}");
}
