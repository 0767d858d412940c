//! Which certificates are trusted, and what to do about one that is not.

use rustls::CertificateError;
use ureq::tls::{Certificate, RootCerts};

pub struct Trust {
    pub roots: RootCerts,
    /// Why some could not be read.
    pub unread: Option<String>,
}

impl Trust {
    /// Those of the system, and those in `SSL_CERT_FILE` and `SSL_CERT_DIR`.
    pub fn load() -> Self {
        let found = rustls_native_certs::load_native_certs();
        let mut all = found.certs;
        // The variables replace the system's, but contacts' servers still need those.
        #[cfg(unix)]
        if ["SSL_CERT_FILE", "SSL_CERT_DIR"].iter().any(|name| std::env::var_os(name).is_some()) {
            for folder in openssl_probe::candidate_cert_dirs() {
                all.extend(rustls_native_certs::load_certs_from_paths(None, Some(folder)).certs);
            }
        }
        let roots = match all.is_empty() {
            // A bare container has none.
            true => RootCerts::WebPki,
            false => all.iter().map(|der| Certificate::from_der(der).to_owned()).into(),
        };
        Self { roots, unread: found.errors.first().map(ToString::to_string) }
    }

    /// What is wrong with a certificate and what to do, if that is why the request failed.
    pub fn explain(&self, error: &ureq::Error) -> Option<String> {
        use CertificateError::*;
        let cause = match error {
            ureq::Error::Rustls(cause) => cause,
            ureq::Error::Io(cause) => cause.get_ref()?.downcast_ref()?,
            _ => return None,
        };
        let rustls::Error::InvalidCertificate(flaw) = cause else { return None };
        let advice = match flaw {
            Expired | ExpiredContext { .. } | NotValidYet | NotValidYetContext { .. } => {
                "it is out of date; check this computer's clock, or have the operator renew it".into()
            }
            NotValidForName | NotValidForNameContext { .. } => {
                "it is for another name; check the address, or sign in to the network if it asks for that".into()
            }
            UnknownIssuer | BadSignature => {
                let unread = self.unread.as_ref().map(|cause| format!(" ({cause})"));
                format!(
                    "its issuer is unknown; if the operator has a private authority, add its certificate to the system's, or name that file in SSL_CERT_FILE{}",
                    unread.unwrap_or_default()
                )
            }
            _ => format!("{flaw}; ask the operator for one that an authority has issued for this server"),
        };
        Some(advice)
    }
}
