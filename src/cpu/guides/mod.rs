//! What agents follow. Flows are also drawn, so `flow_at` is in `geometry::flow_field`.

pub(super) mod path;
