//! Which web pages may use the endpoint.
//!
//! A browser lets any page send requests to any address, also to one inside the user's network. The
//! page can read the answers if its own host name is made to resolve to that address. So unknown
//! host names and foreign origins are refused.

use std::net::IpAddr;

use hyper::StatusCode;
use hyper::header::{HOST, HeaderMap, HeaderValue, ORIGIN};
use hyper::http::uri::Authority;

use crate::response::Refusal;

/// The host names and origins that are allowed besides the endpoint's own. `*` stands for all.
pub struct Access {
    /// The host names.
    pub hosts: Vec<String>,
    /// The origins.
    pub origins: Vec<String>,
}

impl Access {
    /// Refuses a request, or gives the foreign origin that may read the response, if it has one.
    pub(crate) fn check(&self, headers: &HeaderMap) -> Result<Option<HeaderValue>, Refusal> {
        let host = headers.get(HOST).map(|host| Authority::try_from(host.as_bytes()));
        let host = host.transpose().map_err(|_| Refusal::bad("the Host header is malformed"))?;
        if host.as_ref().is_some_and(|host| !self.knows(host.host())) {
            let cause = "this host name is not known here; its owner can add it with --allow-host";
            return Err(Refusal::new(StatusCode::MISDIRECTED_REQUEST, cause));
        }
        let Some(origin) = headers.get(ORIGIN) else { return Ok(None) };
        let text = origin.to_str().unwrap_or_default();
        let is_own = text.split_once("://").zip(host).is_some_and(|((_, theirs), ours)| ours == theirs)
            // A proxy may have changed the host name, but pages cannot set this header.
            || headers.get("sec-fetch-site").is_some_and(|site| site == "same-origin");
        if is_own {
            Ok(None)
        } else if is_listed(&self.origins, text) {
            Ok(Some(origin.clone()))
        } else {
            let cause =
                "pages of this origin may not ask here; its owner can add it with --allow-origin";
            Err(Refusal::new(StatusCode::FORBIDDEN, cause))
        }
    }

    fn knows(&self, host: &str) -> bool {
        host.eq_ignore_ascii_case("localhost")
            || host.trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
            || is_listed(&self.hosts, host)
    }
}

fn is_listed(list: &[String], name: &str) -> bool {
    list.iter().any(|entry| entry == "*" || entry.trim_end_matches('/').eq_ignore_ascii_case(name))
}
