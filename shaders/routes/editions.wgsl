// Where each moving goal was when its field was begun. They differ while it is being solved.

struct Editions {
    shown: u32,
    coming: u32,
}

var<storage, read_write> route_editions: array<Editions>;
