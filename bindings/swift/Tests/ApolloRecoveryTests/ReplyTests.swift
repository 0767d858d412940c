import XCTest

@testable import ApolloRecovery

private let head: String = "HTTP/1.1 200 OK\r\nContent-Type: application/json\r\nConnection: close\r\n"

/// What a contact's server can do to the real transport.
final class ReplyTests: XCTestCase {
    private func serve(_ answer: @escaping @Sendable (LoopbackServer.Write) -> Void) throws -> LoopbackServer
    {
        let server: LoopbackServer = try LoopbackServer(answer: answer)
        addTeardownBlock { server.stop() }
        return server
    }

    private func send(to server: LoopbackServer, timeout: TimeInterval = 30) -> NtfyReply {
        NtfyReply(
            to: HttpRequest(url: server.url, headers: [], body: "text", timeout: timeout, isElsewhere: true))
    }

    /// Returns how many bytes its body had.
    private func drain(_ reply: NtfyReply) async throws -> Int {
        defer { reply.close() }
        var count: Int = 0
        while true {
            switch try await reply.next() {
            case .chunk(let bytes): count += bytes.count
            case .end, .broken: return count
            default: break
            }
        }
    }

    func testNoCookieGoesBack() async throws {
        let server: LoopbackServer = try serve { _ = $0(head + "Set-Cookie: who=alice; Path=/\r\n\r\n{}") }
        for _ in 0..<2 { same(try await drain(send(to: server)), 2) }
        same(server.requests.map { $0.lowercased().contains("cookie") }, [false, false])
    }

    func testAnEndlessReplyIsBrokenOffWhileLittleOfItIsHeld() async throws {
        let gone: XCTestExpectation = expectation(description: "the client has gone")
        let server: LoopbackServer = try serve { write in
            _ = write(head + "\r\n")
            for _ in 0..<4096 where !write(String(repeating: "a", count: 16_384)) { return gone.fulfill() }
        }
        let reply: NtfyReply = send(to: server)
        await fulfillment(of: [gone], timeout: 60)
        same(try await drain(reply), 32 << 10)
        same((reply.breakage as? URLError)?.code, .dataLengthExceedsMaximum)
    }

    func testAReplyThatDripsOrNeverComesEndsInTime() async throws {
        for drop in [" ", ""] {
            let server: LoopbackServer = try serve { write in
                if !drop.isEmpty { _ = write(head + "\r\n") }
                for _ in 0..<200 where drop.isEmpty || write(drop) { Thread.sleep(forTimeInterval: 0.1) }
            }
            let (start, reply) = (ContinuousClock.now, send(to: server, timeout: 1))
            _ = try await drain(reply)
            same((reply.breakage as? URLError)?.code, .timedOut)
            XCTAssertLessThan(start.duration(to: .now), .seconds(15))
        }
    }
}
