import Foundation

#if canImport(FoundationNetworking)
    import FoundationNetworking
#endif

/// Moves opaque messages between mailboxes. It may lose, repeat and reorder them.
public protocol Carrier: Sendable {
    /// What tells this carrier from others, and stays the same between runs, such as a server's address.
    /// A remote wait belongs to the carrier that took its notice, and a sync through another ends none.
    /// All carriers without a name count as one. A wrapper must pass on the name of what it wraps.
    var carrierName: String? { get }

    /// Passes each waiting message to `handle`. One that `handle` throws on should come again.
    func fetch(mailbox: String, handle: @Sendable (Data) async throws -> Void) async throws

    /// Returns once the carrier has taken the message. Throws `MailboxRefused` if the trouble is
    /// with this recipient alone, and another `CarrierError` for another known cause.
    func send(_ message: Data, to mailbox: String) async throws

    /// Makes the next fetch start at the oldest message that is still kept. The first sync after a
    /// move calls it. A carrier that remembers how far it has read must implement it.
    func rewind(mailbox: String) async throws

    /// How long the carrier keeps a message, if it knows. Each sync asks, and resends to suit it.
    func retention() async -> Duration?
}

extension Carrier {
    public var carrierName: String? { nil }

    public func rewind(mailbox: String) async throws {}

    public func retention() async -> Duration? { nil }
}

/// A carrier that hands over many messages at once, which is much faster. One that deletes what has
/// been read must be of this kind, or the two copies of a moved device take each other's messages.
public protocol BatchCarrier: Carrier {
    /// Passes all waiting messages to `handle`, a few hundred at a time, and gets a receipt for each.
    /// A batch that `handle` throws on should come again. Never delete a message whose receipt is
    /// `.leaveInPlace`; a cursor may pass it.
    func fetchBatches(mailbox: String, handle: @Sendable ([Data]) async throws -> [Receipt]) async throws
}

/// A carrier that addresses people itself, or can wake their phones.
public protocol AddressingCarrier: Carrier {
    /// As `send(_:to:)`, with the message's `contact` and `isUrgent`. A sync calls only this one.
    func send(_ message: OutgoingMessage) async throws
}

/// Messages stored in one transaction.
let receiveBatch: Int = 256

extension Array {
    func batches(of size: Int) -> [[Element]] {
        stride(from: 0, to: count, by: size).map { Array(self[$0...].prefix(size)) }
    }
}

/// A carrier has failed, and knows why. A sync puts the fault into the device's status.
public protocol CarrierError: LocalizedError {
    var fault: CarrierFault { get }
}

extension CarrierError {
    /// What is wrong and what to change, in English.
    public var errorDescription: String? { describeCarrierFault(fault: fault) }
}

extension CarrierFault {
    private static let certificateErrors: [URLError.Code] = [
        .serverCertificateUntrusted, .serverCertificateHasUnknownRoot, .serverCertificateHasBadDate,
        .serverCertificateNotYetValid,
    ]

    /// Why a carrier threw `error`. Anything but a `CarrierError` or a bad certificate is an outage.
    public init(of error: any Error) {
        let isUntrusted: Bool = (error as? URLError).map { Self.certificateErrors.contains($0.code) } ?? false
        self = (error as? any CarrierError)?.fault ?? (isUntrusted ? .untrustedCertificate : .unreachable)
    }
}

/// One recipient cannot be served. Her message comes back later, and a sync sends the rest before it throws.
public struct MailboxRefused: CarrierError {
    public init() {}

    public var fault: CarrierFault { .recipientRefused }
}
