// needs shared/world

const SCAN_VECTORS = 4u;
// Numbers that one workgroup scans. A scanned buffer is padded to a whole number of blocks.
const SCAN_BLOCK = WORKGROUP * SCAN_VECTORS * 4u;
