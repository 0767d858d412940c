import Foundation

/// Answers each request on loopback with the bytes that a test gives.
final class LoopbackServer: @unchecked Sendable {
    /// It returns false once the client has gone.
    typealias Write = (String) -> Bool

    let url: URL
    private let listener: Int32
    private let lock: NSLock = NSLock()
    private var heard: [String] = []

    init(answer: @escaping @Sendable (Write) -> Void) throws {
        signal(SIGPIPE, SIG_IGN)
        #if os(Linux)
            let listener: Int32 = socket(AF_INET, Int32(SOCK_STREAM.rawValue), 0)
        #else
            let listener: Int32 = socket(AF_INET, SOCK_STREAM, 0)
        #endif
        var address: sockaddr_in = sockaddr_in()
        (address.sin_family, address.sin_addr.s_addr) = (sa_family_t(AF_INET), inet_addr("127.0.0.1"))
        var length: socklen_t = socklen_t(MemoryLayout<sockaddr_in>.size)
        let isBound: Bool = withUnsafeMutablePointer(to: &address) {
            $0.withMemoryRebound(to: sockaddr.self, capacity: 1) {
                bind(listener, $0, length) == 0 && getsockname(listener, $0, &length) == 0
            }
        }
        guard isBound, listen(listener, 8) == 0,
            let url = URL(string: "http://127.0.0.1:\(UInt16(bigEndian: address.sin_port))/topic")
        else { throw POSIXError(.EADDRNOTAVAIL) }
        self.listener = listener
        self.url = url
        Thread.detachNewThread { [self] in
            while case let client = accept(listener, nil, nil), client >= 0 {
                var bytes: [UInt8] = [UInt8](repeating: 0, count: 8192)
                let count: Int = max(read(client, &bytes, 8192), 0)
                lock.withLock { heard.append(String(decoding: bytes[..<count], as: UTF8.self)) }
                answer { write(client, $0, $0.utf8.count) > 0 }
                // Closing with something unread would reset the connection.
                shutdown(client, Int32(SHUT_WR))
                while read(client, &bytes, 8192) > 0 {}
                close(client)
            }
        }
    }

    var requests: [String] { lock.withLock { heard } }

    func stop() {
        shutdown(listener, Int32(SHUT_RDWR))
        close(listener)
    }
}
