//! What a request brings: packed or not, in some charset, and perhaps in several parts.

use super::reply::Failure;
use encoding_rs::{Encoding, UTF_8};
use flate2::read::{MultiGzDecoder, ZlibDecoder};
use futures_util::{FutureExt, stream};
use hyper::StatusCode;
use hyper::header::{self, HeaderMap};
use std::io::{self, Read};

pub struct Payload {
    /// What an error calls it.
    pub name: String,
    /// In lower case and without parameters.
    pub media_type: String,
    pub charset: Option<&'static Encoding>,
    boundary: Option<String>,
    pub bytes: Vec<u8>,
}

impl Payload {
    pub fn of_request(headers: &HeaderMap, mut bytes: Vec<u8>, limit: usize) -> Result<Self, Failure> {
        let lines = headers.get_all(header::CONTENT_ENCODING).iter().map(|line| line.to_str().unwrap_or("?"));
        for coding in lines.flat_map(|line| line.split(',')).rev() {
            bytes = unpacked(bytes, &coding.trim().to_ascii_lowercase(), limit)?;
        }
        Self::new("the body".to_owned(), headers, bytes)
    }

    fn new(name: String, headers: &HeaderMap, bytes: Vec<u8>) -> Result<Self, Failure> {
        let content_type = headers.get(header::CONTENT_TYPE).and_then(|line| line.to_str().ok()).unwrap_or_default();
        let (boundary, content_type) = (multer::parse_boundary(content_type).ok(), content_type.to_ascii_lowercase());
        let mut parts = content_type.split(';').map(str::trim);
        let media_type = parts.next().unwrap_or_default().to_owned();
        let label = parts.find_map(|part| part.strip_prefix("charset="));
        let charset = label.map(|label| encoding(label.trim_matches('"'))).transpose()?;
        Ok(Self { name, media_type, charset, boundary, bytes })
    }

    /// In its charset, or else as UTF-8.
    pub fn text(&self) -> Result<String, Failure> {
        let marked = self.charset.and(Encoding::for_bom(&self.bytes));
        let (charset, mark) = marked.unwrap_or((self.charset.unwrap_or(UTF_8), 0));
        decoded(&self.bytes[mark..], charset, &self.name)
    }

    /// The files of `multipart/form-data`. `None` for any other type.
    pub fn parts(&self) -> Result<Option<Vec<Self>>, Failure> {
        let Some(boundary) = &self.boundary else { return Ok(None) };
        let broken = |error| Failure::bad(format!("the body is not multipart/form-data: {error}"));
        let mut fields = multer::Multipart::new(stream::iter([io::Result::Ok(self.bytes.clone())]), boundary);
        let read = async {
            let mut parts = Vec::new();
            while let Some(field) = fields.next_field().await.map_err(broken)? {
                let name = field.file_name().or(field.name()).unwrap_or("a part").to_owned();
                let headers = field.headers().clone();
                parts.push(Self::new(name, &headers, field.bytes().await.map_err(broken)?.into())?);
            }
            Ok(parts)
        };
        // All bytes are there, so it never waits.
        read.now_or_never().unwrap_or_else(|| Err(broken(multer::Error::IncompleteStream))).map(Some)
    }
}

pub fn too_long(limit: usize) -> Failure {
    let message = format!("the body is longer than {limit} bytes; --max-body raises the limit");
    Failure::new(StatusCode::PAYLOAD_TOO_LARGE, message)
}

fn unpacked(packed: Vec<u8>, coding: &str, limit: usize) -> Result<Vec<u8>, Failure> {
    let decoder: Box<dyn Read> = match coding {
        "identity" | "" => return Ok(packed),
        "gzip" | "x-gzip" => Box::new(MultiGzDecoder::new(&packed[..])),
        "deflate" => Box::new(ZlibDecoder::new(&packed[..])),
        _ => {
            let message = format!("the Content-Encoding `{coding}` is not known; gzip and deflate are");
            return Err(Failure::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, message));
        }
    };
    let mut bytes = Vec::new();
    let read = decoder.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes);
    read.map_err(|error| Failure::bad(format!("the body is not {coding}: {error}")))?;
    if bytes.len() > limit { Err(too_long(limit)) } else { Ok(bytes) }
}

fn encoding(label: &str) -> Result<&'static Encoding, Failure> {
    let unknown = || Failure::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, format!("the charset `{label}` is not known"));
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(unknown)
}

/// Refuses bytes that a lossy decoder would replace.
fn decoded(bytes: &[u8], encoding: &'static Encoding, what: &str) -> Result<String, Failure> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    Ok(text.ok_or_else(|| Failure::bad(format!("{what} is not {}", encoding.name())))?.into_owned())
}

pub fn form(encoded: &[u8], encoding: &'static Encoding) -> Result<Vec<(String, String)>, Failure> {
    let decode = |part: Option<&[u8]>| {
        let spaced: Vec<u8> =
            part.unwrap_or_default().iter().map(|&byte| if byte == b'+' { b' ' } else { byte }).collect();
        decoded(&percent_encoding::percent_decode(&spaced).collect::<Vec<u8>>(), encoding, "a parameter")
    };
    let pair = |pair: &[u8]| {
        let mut parts = pair.splitn(2, |&byte| byte == b'=');
        Ok((decode(parts.next())?, decode(parts.next())?))
    };
    encoded.split(|&byte| byte == b'&').filter(|pair| !pair.is_empty()).map(pair).collect()
}
