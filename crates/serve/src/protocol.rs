//! Reads a request of the SPARQL 1.1 Protocol.

use std::time::Duration;

use http_body_util::{BodyExt, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{ACCEPT, CONTENT_TYPE};
use hyper::{Method, Request, StatusCode};
use itertools::Itertools;
use percent_encoding::percent_decode_str;
use tokio::time::timeout;

use crate::response::Refusal;

/// How long a client may take to send the head of a request, and again its body.
pub(crate) const SEND_TIME: Duration = Duration::from_secs(10);

/// What a client asks for.
pub(crate) struct Asked {
    pub query: String,
    /// Its `Accept` headers, as one.
    pub accept: String,
}

pub(crate) async fn read(request: Request<Incoming>, most_bytes: usize) -> Result<Asked, Refusal> {
    let (head, body) = request.into_parts();
    let in_address = head.uri.query().unwrap_or_default();
    if in_address.len() > most_bytes {
        return Err(too_long(StatusCode::URI_TOO_LONG, most_bytes));
    }
    let mut queries = queries_in(in_address)?;
    if head.method == Method::POST {
        let content_type = head.headers.get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
        let media_type = content_type.and_then(|text| text.split(';').next()).unwrap_or_default();
        let body = read_body(body, most_bytes).await?;
        let text = || str::from_utf8(&body).map_err(|_| not_utf8());
        match media_type.trim().to_ascii_lowercase().as_str() {
            "application/sparql-query" => queries.push(text()?.to_owned()),
            "application/x-www-form-urlencoded" => queries.extend(queries_in(text()?)?),
            "application/sparql-update" => return Err(read_only()),
            _ => {
                let cause = "send application/sparql-query or application/x-www-form-urlencoded";
                return Err(Refusal::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, cause));
            }
        }
    }
    let query = queries.into_iter().exactly_one();
    let query = query.map_err(|_| Refusal::bad("a request must have exactly one `query`"))?;
    let mut accept = head.headers.get_all(ACCEPT).iter().filter_map(|value| value.to_str().ok());
    Ok(Asked { query, accept: accept.join(",") })
}

async fn read_body(body: Incoming, most_bytes: usize) -> Result<Bytes, Refusal> {
    let too_long = || too_long(StatusCode::PAYLOAD_TOO_LARGE, most_bytes);
    if body.size_hint().lower() > most_bytes as u64 {
        return Err(too_long());
    }
    match timeout(SEND_TIME, Limited::new(body, most_bytes).collect()).await {
        Ok(Ok(body)) => Ok(body.to_bytes()),
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(too_long()),
        Ok(Err(_)) => Err(Refusal::bad("the body of the request is malformed")),
        Err(_) => Err(Refusal::new(StatusCode::REQUEST_TIMEOUT, "the request came too slowly")),
    }
}

/// The values of `query` in a form. Clients add fields of their own, which mean nothing here.
fn queries_in(form: &str) -> Result<Vec<String>, Refusal> {
    let decode = |text: &str| {
        percent_decode_str(&text.replace('+', " "))
            .decode_utf8()
            .map(String::from)
            .map_err(|_| not_utf8())
    };
    let mut queries = Vec::new();
    for (name, value) in form.split('&').map(|field| field.split_once('=').unwrap_or((field, ""))) {
        match decode(name)?.as_str() {
            "query" => queries.push(decode(value)?),
            "update" => return Err(read_only()),
            "default-graph-uri" | "named-graph-uri" if !value.is_empty() => {
                return Err(Refusal::bad(
                    "a choice of graphs is refused: there is one, the published facts",
                ));
            }
            _ => {}
        }
    }
    Ok(queries)
}

fn too_long(status: StatusCode, most_bytes: usize) -> Refusal {
    Refusal::new(status, format!("the request is past the limit of {most_bytes} bytes"))
}

fn not_utf8() -> Refusal {
    Refusal::bad("the request is not UTF-8")
}

fn read_only() -> Refusal {
    Refusal::bad("updates are refused: the published facts are read-only")
}
