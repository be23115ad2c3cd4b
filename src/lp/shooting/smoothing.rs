//! Dual smoothing, which chooses the form that a search is asked about (Wentges 1997).
//!
//! The basis's form jumps about from pivot to pivot, and the points beyond it are mostly far from
//! the facet. So the search gets a mix of that form and the best valid form so far. A point that
//! violates the mix violates the basis's form too, and a mix that no point violates is a better
//! valid form.

use crate::number::float_vector::dot;

/// The valid form's shares in the mixes that are tried in turn for one basis.
const SHARES: [f64; 3] = [0.9, 0.6, 0.3];
/// If the two forms' values on the target are this near, mixing them gains nothing.
const CLOSED_GAP: f64 = 1e-9;

/// Forms are compared after scaling them to be 1 on the centre. The lower one is on the target, the
/// better.
pub(super) struct Smoothing {
    centre: Vec<f64>,
    target: Vec<f64>,
    valid: Vec<f64>,
}

impl Smoothing {
    /// The first valid form is `1 >= 0`.
    pub(super) fn new(centre: Vec<f64>, target: Vec<f64>) -> Self {
        let last = centre.len() - 1;
        let mut valid = vec![0.0; last + 1];
        valid[last] = 1.0 / centre[last];
        Self { centre, target, valid }
    }

    fn value(&self, form: &[f64]) -> f64 {
        dot(form, &self.target) / dot(form, &self.centre)
    }

    /// The mix for a basis's `form` at some `attempt`. The result is `None` if no more are worth
    /// trying.
    pub(super) fn mix(&self, form: &[f64], attempt: usize) -> Option<Vec<f64>> {
        let share = SHARES
            .get(attempt)
            .filter(|_| self.value(&self.valid) - self.value(form) > CLOSED_GAP)?;
        let factor = (1.0 - share) / dot(form, &self.centre);
        Some(self.valid.iter().zip(form).map(|(x, y)| share * x + factor * y).collect())
    }

    /// Takes note of a search for `form`, and of the `farthest` point beyond it if there is one.
    pub(super) fn learn(&mut self, mut form: Vec<f64>, farthest: Option<&[f64]>) {
        let last = form.len() - 1;
        match farthest {
            Some(ray) if ray[last] == 0.0 => return,
            Some(point) => form[last] -= dot(&form, point) / point[last],
            None => {}
        }
        if self.value(&form) < self.value(&self.valid) {
            let factor = 1.0 / dot(&form, &self.centre);
            self.valid = form.into_iter().map(|x| x * factor).collect();
        }
    }
}
