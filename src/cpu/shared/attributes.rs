//! An agent's attributes, as its behaviours read and write them.

use super::*;
use crate::scene::custom::Attributes;
use crate::scene::reading::Rule;
use crate::scene::{Behaviour, FromAttribute};

impl Me<'_> {
    pub fn attributes(&self) -> Attributes {
        let mut all = Attributes::default();
        let fields = all.0.as_chunks_mut().0.iter_mut().zip(self.attribute_fields());
        fields.for_each(|(four, field)| *four = field.get().to_array());
        all
    }

    /// A value that is not finite leaves the attribute as it was.
    pub fn set_attributes(&self, new: Attributes) {
        let mut all = self.attributes();
        for index in (0..self.plan.memory.attributes).filter(|&index| new[index].is_finite()) {
            all[index] = new[index].clamp(-Rule::LARGEST, Rule::LARGEST);
        }
        let fields = all.0.as_chunks().0.iter().zip(self.attribute_fields());
        fields.for_each(|(four, field)| field.set(Vec4::from_array(*four)));
    }

    /// A number that may come from an attribute instead.
    #[inline]
    pub fn own_or(&self, from: &Option<FromAttribute>, number: f32) -> f32 {
        from.as_ref().map_or(number, |from| from.value(&self.attributes().0))
    }

    #[inline]
    pub fn weight_of(&self, behaviour: &Behaviour) -> f32 {
        self.own_or(&behaviour.weight_from, behaviour.weight)
    }
}
