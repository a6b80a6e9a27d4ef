//! Compressed streams in a row, as parallel compressors write them, with the zeros that tapes
//! and block devices pad them with.

use std::io::{self, BufRead, Read};

/// Expands one stream with a decoder `D`, then the next.
pub(super) struct Members<R, D> {
    decoder: Option<D>,
    start: fn(R) -> D,
    finish: fn(D) -> R,
}

impl<R: BufRead, D: Read> Members<R, D> {
    pub fn new(input: R, start: fn(R) -> D, finish: fn(D) -> R) -> Self {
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
