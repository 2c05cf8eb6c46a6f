//! Small random changes to a file.

const NUMBERS: &str = "0 1 2 3 -1 0.5 -0.0 64 65 255 4096 4097 65536 16777217 2147483648 4294967295 \
    4294967296 9223372036854775807 1e-45 1e-20 1e-6 1e-3 1e6 1e9 -1e9 3e38 1e99 nan inf";
const MARKS: [&str; 30] = [
    "\"", "'", "'''", "\\", "\n", "\r", "\t", " ", ",", ";", ".", "=", "#", "[", "]", "[]", "{",
    "}", "{}", "(", ")", "<", "/*", "//", "@", "\0", "é", "\u{feff}", "\u{2028}", "𝄞",
];
const WHOLES: [u32; 10] = [0, 1, 2, 7, 255, 4096, 65_536, 1 << 24, 1 << 31, u32::MAX];
const FLOATS: [f32; 10] = [-1.0, 0.5, 1.0, 2.0, 9.0, 1e3, 1e9, -1e9, 3e38, 1e-40];

/// SplitMix64.
pub struct Rng(u64);

impl Rng {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// Gives 0 if `end` is 0.
    pub fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % end.max(1) as u64) as usize
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    /// Mostly one or two, so that a file gets past the first checks.
    fn changes(&mut self) -> usize {
        *self.pick(&[1, 1, 1, 2, 2, 3, 6])
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-')
}

fn words(text: &[u8]) -> Vec<&[u8]> {
    text.chunk_by(|&a, &b| is_in_word(a) && is_in_word(b)).collect()
}

fn lines(text: &[u8]) -> Vec<&[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').collect()
}

/// Changes numbers, words, marks, lines and bytes of one sample, splicing in parts of any sample.
pub fn text(rng: &mut Rng, samples: &[Vec<u8>]) -> Vec<u8> {
    let mut text = rng.pick(samples).clone();
    for _ in 0..rng.changes() {
        let (donor, how) = (rng.pick(samples), rng.below(16));
        let split = if how < 12 { words } else { lines };
        let (mut parts, given) = (split(&text), split(donor));
        if parts.is_empty() {
            break;
        }
        let mut at = rng.below(parts.len());
        let mut one_that = |parts: &[&[u8]], starts: fn(&u8) -> bool| {
            let found = Vec::from_iter((0..parts.len()).filter(|&at| starts(&parts[at][0])));
            found.get(rng.below(found.len())).copied().unwrap_or(0)
        };
        let mut from = 0;
        match how {
            0..6 => at = one_that(&parts, u8::is_ascii_digit),
            6..8 => {
                [at, from] = [&parts, &given].map(|parts| one_that(parts, u8::is_ascii_alphabetic))
            }
            _ => from = rng.below(given.len()),
        }
        let end = parts.len().min(at + 1 + rng.below(6));
        let (byte, repeated) =
            ([rng.below(256) as u8], parts[at..end].concat().repeat(*rng.pick(&[1, 2, 70, 300])));
        match how {
            0..6 => parts[at] = rng.pick(&Vec::from_iter(NUMBERS.split_whitespace())).as_bytes(),
            6..8 | 12 => parts[at] = given[from],
            8 => parts.insert(at, rng.pick(&MARKS).as_bytes()),
            9 => parts[at] = &byte,
            10 if rng.below(4) == 0 => parts.truncate(at),
            10 | 13 => drop(parts.remove(at)),
            11 | 14 => parts.insert(at, &repeated),
            _ => drop(parts.splice(at..at, given[from..].iter().take(end - at).copied())),
        }
        text = parts.concat();
    }
    text
}

/// Changes bits, 32-bit words and the length.
fn binary(rng: &mut Rng, bytes: &mut Vec<u8>, to_bytes: fn(u32) -> [u8; 4]) {
    let (at, word) = (rng.below(bytes.len()), 4 * rng.below(bytes.len() / 4));
    match rng.below(12) {
        _ if bytes.len() < 4 => bytes.push(rng.below(256) as u8),
        0 => bytes.truncate(at),
        1 => bytes.extend_from_within(at..),
        2..5 => bytes[at] ^= 1 << rng.below(8),
        5..8 => bytes[word..][..4].copy_from_slice(&to_bytes(*rng.pick(&WHOLES))),
        _ => bytes[word..][..4].copy_from_slice(&to_bytes(rng.pick(&FLOATS).to_bits())),
    }
}

/// Changes the chunks of an image, and mostly repairs their lengths and checksums.
pub fn png(rng: &mut Rng, samples: &[Vec<u8>]) -> Vec<u8> {
    let (signature, mut rest) = rng.pick(samples).split_at(8);
    let mut chunks = Vec::new();
    while let Some((length, after)) = rest.split_first_chunk() {
        let (chunk, after) = after.split_at(4 + u32::from_be_bytes(*length) as usize);
        chunks.push((&chunk[..4], chunk[4..].to_vec()));
        rest = &after[4..];
    }
    for _ in 0..rng.changes() {
        let at = rng.below(chunks.len());
        binary(rng, &mut chunks[at].1, u32::to_be_bytes);
    }
    let mut file = signature.to_vec();
    for (kind, data) in chunks {
        let chunk = [kind, &data].concat();
        file.extend(
            [
                &(data.len() as u32).to_be_bytes(),
                &chunk[..],
                &crc32fast::hash(&chunk).to_be_bytes(),
            ]
            .concat(),
        );
    }
    if rng.below(8) == 0 {
        binary(rng, &mut file, u32::to_be_bytes);
    }
    file
}

/// The sections of a snapshot's body.
pub fn sections(snapshot: &[u8]) -> Vec<Vec<u8>> {
    let (mut rest, mut sections) = (&snapshot[20..snapshot.len() - 4], Vec::new());
    while let Some((length, after)) = rest.split_first_chunk() {
        let (section, after) = after.split_at(u64::from_le_bytes(*length) as usize);
        sections.push(section.to_vec());
        rest = after;
    }
    sections
}

/// A snapshot of these sections, with the right lengths and checksum.
pub fn from_sections(sections: &[Vec<u8>]) -> Vec<u8> {
    let with_length = |bytes: &Vec<u8>| [&(bytes.len() as u64).to_le_bytes(), &bytes[..]].concat();
    let body = Vec::from_iter(sections.iter().flat_map(with_length));
    [b"THRONGSN\x01\0\0\0", &with_length(&body)[..], &crc32fast::hash(&body).to_le_bytes()].concat()
}

/// Changes the sections of a snapshot, and mostly repairs the checksum so that they are parsed.
pub fn snapshot(rng: &mut Rng, samples: &[Vec<u8>]) -> Vec<u8> {
    const MEMORY: usize = 5;
    let mut sections = sections(&samples[rng.below(samples.len())]);
    for _ in 0..rng.changes() {
        let at = if rng.below(3) == 0 { MEMORY } else { rng.below(sections.len()) };
        if rng.below(2) == 0 {
            binary(rng, &mut sections[at], u32::to_le_bytes);
            continue;
        }
        // One value in many places finds the few that hold an index.
        let word = if rng.below(3) == 0 { *rng.pick(&WHOLES) } else { rng.pick(&FLOATS).to_bits() };
        let (first, stride) = (rng.below(40), 1 + rng.below(40));
        sections[at]
            .as_chunks_mut()
            .0
            .iter_mut()
            .skip(first)
            .step_by(stride)
            .for_each(|old| *old = word.to_le_bytes());
    }
    let mut file = from_sections(&sections);
    if rng.below(16) == 0 {
        binary(rng, &mut file, u32::to_le_bytes);
    }
    file
}
