// Set to make searches find the edges of platforms and holes, as if they were walls.
var<private> heeds_ledges: bool;
