//! Why a sync failed, in terms that do not depend on the carrier.

/// Why a sync failed. Its text says what to change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum CarrierFault {
    /// The carrier cannot be reached, or the connection broke off.
    #[error("the server cannot be reached; nothing is lost, and the next sync carries on")]
    Unreachable,
    /// The server reports trouble of its own.
    #[error("the server has trouble of its own; nothing is lost, and the next sync carries on")]
    ServerDown,
    /// The server asks for fewer requests for a while.
    #[error("the server asks for fewer requests; nothing is lost, and a later sync carries on")]
    RateLimited,
    /// The quota of messages or traffic is used up.
    #[error(
        "the server's quota is used up, and messages wait until it is renewed; ask its operator to raise the limits, or move to a server that suits Apollo"
    )]
    QuotaUsed,
    /// The server needs a token, or does not accept the one given.
    #[error("the server wants a valid access token; get one from its operator, and set it")]
    TokenRefused,
    /// This device may not read its own mailbox.
    #[error(
        "the server does not let this device read its mailbox; set an access token that may, or ask its operator to lift the rule or reservation on the mailbox"
    )]
    MailboxDenied,
    /// The server takes no messages for one of the contacts.
    #[error(
        "not every contact could be written to, and those messages will be sent again; ask the server's operator to lift the rule or reservation on their mailboxes"
    )]
    RecipientRefused,
    /// There is no carrier at this address.
    #[error("there is no ntfy server at this address; correct the server's address")]
    WrongAddress,
    /// The server has moved to another address.
    #[error(
        "the server points to another address, and Apollo follows no redirect; set the new address, which may only need https in place of http"
    )]
    Redirected,
    /// The reply is not the carrier's, as behind a captive portal.
    #[error(
        "the reply is not an ntfy server's; sign in to the network if it asks for that, or else check the server's address"
    )]
    BadReply,
    /// The server does not take messages as long as Apollo's.
    #[error(
        "the server does not take messages of 4 KB; ask its operator to raise the limit on their size"
    )]
    MessageTooLong,
    /// The server left out some of the waiting messages.
    #[error(
        "the mailbox was so full that the server left out its older messages; their senders will repeat them, and waits for an objection start again"
    )]
    MessagesMissed,
    /// A contact's server has an address to which nothing may be sent.
    #[error(
        "the address is not one that a contact may name; it must use HTTPS, and be public unless your own server is private too"
    )]
    AddressRefused,
    /// The server's certificate is unknown, out of date or for another name.
    #[error(
        "the server's certificate is not trusted; sign in to the network if it asks for that, or else check the clock, and have this device trust the authority that has issued it"
    )]
    UntrustedCertificate,
}

impl CarrierFault {
    /// Whether it lasts until someone changes a setting, on the phone or on the server.
    pub fn needs_user(self) -> bool {
        !matches!(
            self,
            Self::Unreachable
                | Self::ServerDown
                | Self::RateLimited
                | Self::BadReply
                | Self::MessagesMissed
                // A captive portal causes it too.
                | Self::UntrustedCertificate
        )
    }

    /// Whether the server seems to take nothing from anyone.
    pub(crate) fn is_outage(self) -> bool {
        use CarrierFault::*;
        matches!(
            self,
            Unreachable | ServerDown | WrongAddress | Redirected | BadReply | UntrustedCertificate
        )
    }
}
