import Foundation

/// Starts a request. A carrier has `NtfyReply`'s, unless a test gives it another.
typealias Transport = @Sendable (HttpRequest) -> any HttpReply

/// One request, and the bounds of its reply.
struct HttpRequest: Sendable {
    let url: URL
    /// Names and values in turn.
    let headers: [String]
    /// Nil for a poll.
    let body: String?
    /// For connecting, and for each next part of the reply.
    let timeout: TimeInterval
    /// It is not for the device's present server.
    let isElsewhere: Bool

    /// For the whole reply, which a server could otherwise drip for ever. A poll that is broken off
    /// keeps what it has brought.
    var deadline: TimeInterval { timeout * (body == nil ? 10 : 2) }

    /// A session reads on however slowly the device stores, so a reply is broken off past this many unread
    /// bytes. For a poll it is more than any one line may have, and the policy asks for the rest. A
    /// contact's server is only sent to, and answers with one short line.
    var maxUnread: Int { body == nil ? 12 << 20 : 32 << 10 }
}

/// A reply as it arrives.
protocol HttpReply: AnyObject {
    /// Why the request broke, if it did.
    var breakage: (any Error)? { get }

    /// It throws only if the task is cancelled.
    func next() async throws -> NativeNtfyInput

    func close()
}
