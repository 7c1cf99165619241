//! The paths of the endpoint, and the headers of every response.

use hyper::body::Incoming;
use hyper::header::{self, HeaderName};
use hyper::{Method, Request, StatusCode};

use crate::endpoint::Endpoint;
use crate::protocol;
use crate::response::{Refusal, Response, response, set};

const PLAIN: &str = "text/plain; charset=utf-8";

/// The path, the media type and the content of each file of the query page.
const FILES: [(&str, &str, &str); 3] = [
    ("/", "text/html; charset=utf-8", include_str!("page/index.html")),
    ("/page.css", "text/css; charset=utf-8", include_str!("page/page.css")),
    ("/page.js", "text/javascript; charset=utf-8", include_str!("page/page.js")),
];

const HEADERS: [(HeaderName, &str); 5] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
         require-trusted-types-for 'script'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "no-referrer"),
    // A fact that is published now may be hidden in a moment.
    (header::CACHE_CONTROL, "no-store"),
    (header::VARY, "Accept, Origin"),
];

impl Endpoint {
    pub(crate) async fn respond(&self, request: Request<Incoming>) -> Response {
        let methods = if request.uri().path() == "/sparql" {
            "GET, HEAD, POST, OPTIONS"
        } else {
            "GET, HEAD"
        };
        let (origin, outcome) = match self.access.check(request.headers()) {
            Ok(origin) => (origin, self.route(request, methods).await),
            Err(refusal) => (None, Err(refusal)),
        };
        let mut response = outcome.unwrap_or_else(|Refusal { status, message }| {
            let mut response = response(PLAIN, message);
            *response.status_mut() = status;
            match status {
                StatusCode::METHOD_NOT_ALLOWED => set(&mut response, header::ALLOW, methods),
                StatusCode::TOO_MANY_REQUESTS => set(&mut response, header::RETRY_AFTER, "1"),
                _ => {}
            }
            response
        });
        HEADERS.into_iter().for_each(|(name, value)| set(&mut response, name, value));
        response
            .headers_mut()
            .extend(origin.map(|origin| (header::ACCESS_CONTROL_ALLOW_ORIGIN, origin)));
        response
    }

    async fn route(
        &self,
        request: Request<Incoming>,
        methods: &'static str,
    ) -> Result<Response, Refusal> {
        let path = request.uri().path();
        let file = FILES.iter().find(|(name, ..)| *name == path);
        if file.is_none() && !matches!(path, "/sparql" | "/health") {
            return Err(Refusal::new(
                StatusCode::NOT_FOUND,
                "nothing is here; queries go to /sparql",
            ));
        }
        if !methods.split(", ").any(|method| request.method() == method) {
            return Err(Refusal::new(
                StatusCode::METHOD_NOT_ALLOWED,
                format!("this path takes {methods}"),
            ));
        }
        if let Some(&(_, media_type, content)) = file {
            Ok(response(media_type, content))
        } else if request.method() == Method::OPTIONS {
            let mut response = response(PLAIN, "");
            set(&mut response, header::ALLOW, methods);
            set(&mut response, header::ACCESS_CONTROL_ALLOW_METHODS, methods);
            set(&mut response, header::ACCESS_CONTROL_ALLOW_HEADERS, "Accept, Content-Type");
            Ok(response)
        } else if self.store().is_none() {
            Err(Refusal::unavailable())
        } else if path == "/health" {
            Ok(response(PLAIN, "ok\n"))
        } else {
            self.execute(protocol::read(request, self.limits.request_bytes).await?).await
        }
    }
}
