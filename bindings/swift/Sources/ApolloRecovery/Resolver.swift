import Foundation

/// Looks up the names that the check of a contact's address asks for. It decides nothing.
struct Resolver: Sendable {
    /// It never answers `.proxied`: a session may go around a proxy, and does not say so beforehand.
    static let system: Resolver = Resolver { .found(addresses: addresses(of: $0)) }

    /// After this, the name counts as not found.
    var patience: Duration = .seconds(10)
    /// It may block.
    let ask: @Sendable (_ name: String) -> NativeNtfyInput

    func lookUp(_ name: String) async throws -> NativeNtfyInput {
        try Task.checkCancellation()
        let (answers, answer) = AsyncStream<NativeNtfyInput>.makeStream()
        // A lookup cannot be interrupted. In a pool, those that hang would keep the store's calls waiting.
        Thread.detachNewThread { answer.yield(ask(name)) }
        let limit: Task<Void, any Error> = Task {
            try await Task.sleep(for: patience)
            answer.yield(.found(addresses: []))
        }
        defer { limit.cancel() }
        guard let first = await answers.first(where: { _ in true }) else { throw CancellationError() }
        return first
    }

    /// Of both families, whichever the network has now, since the session may use any of them.
    private static func addresses(of name: String) -> [String] {
        var hints: addrinfo = addrinfo()
        hints.ai_protocol = Int32(IPPROTO_TCP)
        var list: UnsafeMutablePointer<addrinfo>?
        guard getaddrinfo(name, nil, &hints, &list) == 0, let first = list else { return [] }
        defer { freeaddrinfo(first) }
        return sequence(first: first) { $0.pointee.ai_next }.map { text(of: $0.pointee) }
    }

    /// Empty if it cannot be written, which voids the lookup.
    private static func text(of entry: addrinfo) -> String {
        var text: [CChar] = [CChar](repeating: 0, count: Int(NI_MAXHOST))
        let room: socklen_t = socklen_t(text.count)
        guard getnameinfo(entry.ai_addr, entry.ai_addrlen, &text, room, nil, 0, NI_NUMERICHOST) == 0 else {
            return ""
        }
        return String(decoding: text.prefix { $0 != 0 }.map { UInt8(truncatingIfNeeded: $0) }, as: UTF8.self)
    }
}
