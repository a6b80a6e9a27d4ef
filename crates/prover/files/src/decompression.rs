//! Expands gzip, bzip2, xz and zstd. The libraries for the last two need a C compiler.

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use std::io::{self, BufRead, BufReader, Read};

/// What an input holds, expanded if `head`, its first six bytes, says so.
pub(crate) fn expanded(head: &[u8], whole: impl Read + 'static) -> io::Result<Box<dyn Read>> {
    // Each format allows several streams in a row, as parallel compressors write them.
    Ok(match head {
        [0x1f, 0x8b, ..] => Box::new(Members::new(
            BufReader::with_capacity(1 << 15, whole),
            GzDecoder::new,
            GzDecoder::into_inner,
        )),
        [b'B', b'Z', b'h', ..] => Box::new(Members::new(
            BufReader::with_capacity(1 << 15, whole),
            BzDecoder::new,
            BzDecoder::into_inner,
        )),
        [0xfd, b'7', b'z', b'X', b'Z', 0] => {
            Box::new(liblzma::read::XzDecoder::new_multi_decoder(whole))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            let mut decoder = zstd::Decoder::new(whole)?;
            decoder.window_log_max(31)?;
            Box::new(decoder)
        }
        _ => Box::new(whole),
    })
}

/// Compressed streams in a row, with the zeros that tapes and block devices pad them with. It
/// expands one with a decoder `D`, then the next.
struct Members<R, D> {
    decoder: Option<D>,
    start: fn(R) -> D,
    finish: fn(D) -> R,
}

impl<R: BufRead, D: Read> Members<R, D> {
    fn new(input: R, start: fn(R) -> D, finish: fn(D) -> R) -> Self {
        Members {
            decoder: Some(start(input)),
            start,
            finish,
        }
    }
}

impl<R: BufRead, D: Read> Read for Members<R, D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let read = decoder.read(buffer)?;
            if read > 0 || buffer.is_empty() {
                return Ok(read);
            }
            let mut input = (self.finish)(self.decoder.take().expect("it was just read from"));
            if skip_zeros(&mut input)? {
                self.decoder = Some((self.start)(input));
            }
        }
        Ok(0)
    }
}

/// Says whether anything follows them.
fn skip_zeros(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let buffered = input.fill_buf()?;
        let zeros = buffered.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(!buffered.is_empty());
        }
        input.consume(zeros);
    }
}
