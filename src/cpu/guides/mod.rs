//! What agents follow. Flows are also drawn, so `flow_at` is with the plan's `Field`.

pub(super) mod path;
