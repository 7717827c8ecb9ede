//! Files in the code pages of Windows outside western Europe, which bear no mark of their encoding.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, ISO_8859_2, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257};

/// What a formula in Windows-1252 may hold side by side: dashes, quotes, signs and powers.
const TYPOGRAPHY: &[u8] =
    b"\x85\x88\x91\x92\x93\x94\x95\x96\x97\xa0\xab\xb0\xb1\xb2\xb3\xb4\xb5\xb7\xb9\xbb\xd7\xf7";
/// Bytes that begin Japanese characters, and that Western text hardly uses.
const NOT_WESTERN: &[u8] = b"\x81\x82\x83\x8d\x8f\x90";

/// The name of the likely encoding and `bytes` in UTF-8, if they seem not to be Western text.
pub(super) fn recoded(bytes: &[u8]) -> Option<(&'static str, Vec<u8>)> {
    if bytes.contains(&0) {
        return None;
    }
    let lines = || bytes.split_inclusive(|&byte| byte == b'\n');
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut telling = lines().filter(|line| has_foreign_word(line)).peekable();
    telling.peek()?;
    telling.for_each(|line| _ = detector.feed(line, false));
    detector.feed(b"\n", true);
    let encoding: &Encoding = detector.guess(None, Utf8Detection::Deny);
    let latin = [WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257, ISO_8859_2];
    // Two accents in a row are common in Portuguese, but four are in no Western word.
    if latin.contains(&encoding) && !lines().any(|line| has_foreign_word(line) && has_run(line, 4))
    {
        return None;
    }
    let recoded = lines().map(|line| match std::str::from_utf8(line) {
        Ok(line) => line.into(),
        Err(_) => encoding.decode_without_bom_handling(line).0,
    });
    Some((encoding.name(), recoded.collect::<String>().into_bytes()))
}

/// Whether a line that is not UTF-8 has more than the lone accents and signs of Western text.
fn has_foreign_word(line: &[u8]) -> bool {
    let odd = || line.utf8_chunks().flat_map(|chunk| chunk.invalid());
    odd().any(|byte| NOT_WESTERN.contains(byte)) || odd().nth(1).is_some() && has_run(line, 2)
}

fn has_run(line: &[u8], letters: usize) -> bool {
    let is_letter = |byte: &u8| !byte.is_ascii() && !TYPOGRAPHY.contains(byte);
    line.windows(letters).any(|run| run.iter().all(is_letter))
}
