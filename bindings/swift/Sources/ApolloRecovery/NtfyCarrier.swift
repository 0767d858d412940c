import Foundation

#if canImport(FoundationNetworking)
    import FoundationNetworking
#endif

/// Carries messages through the user's ntfy server, and through her contacts' if the device allows other
/// servers. For those, pass it to a sync as it is: inside a carrier of your own, it uses only hers.
///
/// It remembers how long each server has asked it to wait, so keep one for as long as the process lives.
public struct NtfyCarrier: BatchCarrier {
    /// Why the server could not be used. Its description says what to change. Network failures are
    /// `URLError`s.
    public enum Failure: CarrierError, Equatable {
        /// The address is not HTTP or HTTPS, or has a login or a query.
        case badAddress
        /// The server answered with this HTTP status; 429 and 5xx only after backing off.
        case refused(status: Int)
        /// The answer is not ntfy's, as behind a captive portal.
        case notNtfy
        /// What a status does not tell, such as a used-up quota.
        case other(CarrierFault, description: String)

        public var fault: CarrierFault {
            switch self {
            case .badAddress: .wrongAddress
            case .refused(let status): nativeNtfyFault(status: Int32(clamping: status))
            case .notNtfy: .badReply
            case .other(let fault, _): fault
            }
        }

        public var errorDescription: String? {
            switch self {
            case .badAddress: "give the server's address without a login, such as https://ntfy.example.org"
            case .refused, .notNtfy: describeCarrierFault(fault: fault)
            case .other(_, let description): description
            }
        }
    }

    let policy: NativeNtfy
    let cursorPath: String
    var resolver: Resolver = .system
    var transport: Transport = { NtfyReply(to: $0) }

    /// - Parameters:
    ///   - server: Such as `https://ntfy.example.org`.
    ///   - cursorFile: Remembers the last message handled. Each device needs its own. Those for former
    ///     servers are put beside it.
    ///   - token: An access token, for a server that wants one. It goes to no other server.
    public init(server: String, cursorFile: URL, token: String? = nil) throws {
        guard let policy = try? NativeNtfy(server: server, token: token) else { throw Failure.badAddress }
        self.policy = policy
        cursorPath = cursorFile.path
    }

    /// Whether `init` would take this as a server, for checking a text field.
    public static func isServerAddress(_ text: String) -> Bool {
        (try? NativeNtfy(server: text, token: nil)) != nil
    }

    /// The server's address.
    public var carrierName: String? { policy.address() }

    public func fetch(mailbox: String, handle: @Sendable (Data) async throws -> Void) async throws {
        try await poll(mailbox, batchSize: 1) { try await handle($0[0]) }
    }

    public func fetchBatches(mailbox: String, handle: @Sendable ([Data]) async throws -> [Receipt])
        async throws
    {
        try await poll(mailbox, batchSize: receiveBatch) { _ = try await handle($0) }
    }

    public func rewind(mailbox: String) async throws {
        try await save(cursor: nil, at: cursorPath)
    }

    public func send(_ message: Data, to mailbox: String) async throws {
        try await carryOut(policy.publish(mailbox: mailbox, bytes: message), cursorPath: cursorPath) { _ in }
    }

    public func retention() async -> Duration? {
        policy.retentionSeconds().map { .seconds($0) }
    }

    /// A fetch or a send on another server.
    func run(_ errand: NativeSyncErrand, handle: @Sendable ([Data]) async throws -> Void) async throws {
        try await carryOut(errand.exchange, cursorPath: errand.cursorPath, isElsewhere: true, handle: handle)
    }

    private func poll(_ mailbox: String, batchSize: Int, handle: ([Data]) async throws -> Void) async throws {
        let cursor: String = try await ApolloDevice.blocking { nativeReadCursor(path: cursorPath) }
        let exchange = policy.poll(mailbox: mailbox, cursor: cursor, batchSize: Int32(batchSize))
        try await carryOut(exchange, cursorPath: cursorPath, handle: handle)
    }

    private func carryOut(
        _ exchange: NativeNtfyExchange, cursorPath: String, isElsewhere: Bool = false,
        handle: ([Data]) async throws -> Void
    ) async throws {
        var input = NativeNtfyInput.proceed
        var reply: (any HttpReply)?
        defer { reply?.close() }
        while true {
            let step = exchange.advance(input: input, now: Date())
            input = .proceed
            switch step {
            case .done:
                return
            case .fail(let fault, let status, let text):
                throw Self.error(fault, status: Int(status), text: text, breakage: reply?.breakage)
            case .wait(let milliseconds):
                try await Task.sleep(for: .milliseconds(milliseconds))
            case .lookUp(let name):
                input = try await resolver.lookUp(name)
            // A session cannot be held to the addresses that were checked. It looks the name up again.
            case .request(let address, let headers, let body, let milliseconds, checkedAddresses: _):
                guard let url = URL(string: address) else { throw Failure.badAddress }
                try Task.checkCancellation()
                reply?.close()
                reply = transport(
                    HttpRequest(
                        url: url, headers: headers, body: body, timeout: TimeInterval(milliseconds) / 1000,
                        isElsewhere: isElsewhere))
                fallthrough
            case .read:
                input = try await reply?.next() ?? .end
            case .deliver(let messages, let cursor):
                if !messages.isEmpty { try await handle(messages) }
                if let cursor { try await save(cursor: cursor, at: cursorPath) }
            }
        }
    }

    private func save(cursor: String?, at path: String) async throws {
        do {
            try await ApolloDevice.blocking { try nativeSaveCursor(path: path, cursor: cursor) }
        } catch ApolloError.SystemFailure(let message) {
            // A sync would take an `ApolloError` for a failure of the device.
            throw CocoaError(.fileWriteUnknown, userInfo: [NSLocalizedDescriptionKey: message])
        }
    }

    private static func error(_ fault: CarrierFault, status: Int, text: String, breakage: (any Error)?)
        -> any Error
    {
        switch fault {
        case .recipientRefused: MailboxRefused()
        case .unreachable: breakage ?? URLError(.networkConnectionLost)
        case _ where status != 0: Failure.refused(status: status)
        case .badReply: Failure.notNtfy
        default: Failure.other(fault, description: text)
        }
    }
}
