import Foundation

@testable import ApolloRecovery

/// Stands in for the resolver and for every ntfy server, so that no request leaves the process.
public final class Internet: @unchecked Sendable {
    public enum Condition: Sendable {
        case working, hanging
        case broken(URLError.Code)
        case answering(status: Int32)
    }

    public struct Request: Sendable {
        public let server: String
        public let mailbox: String
        public let isSend: Bool
        public let authorization: String?
    }

    private let lock: NSLock = NSLock()
    private let answers: [String: [String]]?
    private let isProxied: Bool
    private var conditions: [String: Condition] = [:]
    private var messages: [[String]: [(id: String, text: String)]] = [:]
    private var log: (requests: [Request], lookups: [String]) = ([], [])
    private var open: (now: Int, most: Int) = (0, 0)
    private var observer: @Sendable (Request) -> Void = { _ in }

    /// - Parameter answers: The addresses of each name. With nil, every name has a public one.
    public init(answers: [String: [String]]? = nil, isProxied: Bool = false) {
        self.answers = answers
        self.isProxied = isProxied
    }

    public var requests: [Request] { lock.withLock { log.requests } }
    public var lookups: [String] { lock.withLock { log.lookups } }
    public var openRequests: Int { lock.withLock { open.now } }
    public var mostOpenRequests: Int { lock.withLock { open.most } }

    public func set(_ server: String, _ condition: Condition) {
        lock.withLock { conditions[server] = condition }
    }

    public func onRequest(_ observer: @escaping @Sendable (Request) -> Void) {
        lock.withLock { self.observer = observer }
    }

    public func carrier(server: String, cursorFile: URL, token: String? = nil) throws -> NtfyCarrier {
        var carrier: NtfyCarrier = try NtfyCarrier(server: server, cursorFile: cursorFile, token: token)
        carrier.resolver = Resolver { [self] name in
            lock.withLock { log.lookups.append(name) }
            return isProxied ? .proxied : .found(addresses: answers.map { $0[name] ?? [] } ?? ["203.0.113.7"])
        }
        carrier.transport = { [self] in reply(to: $0) }
        return carrier
    }

    private func reply(to asked: HttpRequest) -> Reply {
        let halves: [String] = asked.url.absoluteString.components(separatedBy: "/apollo-")
        let request: Request = Request(
            server: halves[0], mailbox: "apollo-" + halves[1].prefix { $0 != "/" && $0 != "?" },
            isSend: asked.body != nil,
            authorization: asked.headers.batches(of: 2).first { $0[0].lowercased() == "authorization" }?[1])
        lock.withLock { observer }(request)
        return lock.withLock {
            log.requests.append(request)
            open = (open.now + 1, max(open.most, open.now + 1))
            let reply: Reply = Reply { [self] in lock.withLock { open.now -= 1 } }
            switch conditions[request.server, default: .working] {
            case .hanging: break
            case .broken(let code):
                (reply.inputs, reply.breakage) = ([.broken(reason: "\(code)")], URLError(code))
            case .answering(let status): reply.inputs = [.head(status: status, headers: []), .end]
            case .working:
                let body: Data = Data(serve(asked, on: [request.server, request.mailbox]).utf8)
                reply.inputs = [.head(status: 200, headers: []), .chunk(bytes: body), .end]
            }
            return reply
        }
    }

    private func serve(_ request: HttpRequest, on topic: [String]) -> String {
        var shown: ArraySlice<(id: String, text: String)> = messages[topic, default: []][...]
        if let body = request.body {
            shown = [(String(UUID().uuidString.suffix(12)), body)]
            messages[topic, default: []] += shown
        } else if let read = shown.firstIndex(where: { request.url.absoluteString.contains("since=\($0.id)") }
        ) {
            shown = shown[(read + 1)...]
        }
        return shown.map {
            #"{"id":"\#($0.id)","time":1,"expires":2592001,"event":"message","message":"\#($0.text)"}"# + "\n"
        }.joined()
    }
}

private final class Reply: HttpReply {
    private let onClose: () -> Void
    var inputs: [NativeNtfyInput] = []
    var breakage: (any Error)?

    init(onClose: @escaping () -> Void) {
        self.onClose = onClose
    }

    /// One that has nothing to say hangs until it is cancelled.
    func next() async throws -> NativeNtfyInput {
        while inputs.isEmpty { try await Task.sleep(for: .seconds(3600)) }
        return inputs.removeFirst()
    }

    func close() { onClose() }
}
