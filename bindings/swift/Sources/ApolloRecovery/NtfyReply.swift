import Foundation

#if canImport(FoundationNetworking)
    import FoundationNetworking
#endif

/// Makes one request, and reports its reply as it arrives. It decides nothing.
final class NtfyReply: HttpReply {
    private static let listener: Listener = Listener()
    // A task's own delegate hears nothing on Linux, so the session's serves them all.
    private static let session: URLSession = URLSession(
        configuration: forgetful, delegate: listener, delegateQueue: nil)

    /// Even an ephemeral session keeps cookies and logins, by which servers could follow the phone.
    private static var forgetful: URLSessionConfiguration {
        let configuration: URLSessionConfiguration = .ephemeral
        configuration.httpShouldSetCookies = false
        configuration.httpCookieStorage = nil
        configuration.urlCredentialStorage = nil
        configuration.urlCache = nil
        return configuration
    }

    private let task: URLSessionDataTask
    private let deadline: Task<Void, any Error>
    private var inputs: AsyncStream<Report>.Iterator

    private(set) var breakage: (any Error)?

    init(to asked: HttpRequest) {
        var request = URLRequest(url: asked.url, cachePolicy: .reloadIgnoringLocalCacheData)
        request.timeoutInterval = asked.timeout
        request.httpMethod = asked.body == nil ? "GET" : "POST"
        request.httpBody = asked.body.map { Data($0.utf8) }
        for header in asked.headers.batches(of: 2) {
            request.setValue(header[1], forHTTPHeaderField: header[0])
        }
        let task: URLSessionDataTask = Self.session.dataTask(with: request)
        self.task = task
        inputs = Self.listener.listen(to: task, for: asked).makeAsyncIterator()
        task.resume()
        deadline = Task { [listener = Self.listener] in
            try await Task.sleep(for: .seconds(asked.deadline))
            listener.breakOff(task, because: .timedOut)
        }
    }

    func next() async throws -> NativeNtfyInput {
        guard let report = await inputs.next(), !Task.isCancelled else { throw CancellationError() }
        switch report {
        case .head(let status, let headers):
            return .head(status: Int32(clamping: status), headers: headers)
        case .chunk(let bytes):
            Self.listener.noteRead(bytes.count, of: task)
            return .chunk(bytes: bytes)
        case .end(let error):
            breakage = error
            return error.map { .broken(reason: $0.localizedDescription) } ?? .end
        }
    }

    func close() {
        deadline.cancel()
        Self.listener.breakOff(task, because: .cancelled)
    }
}

private enum Report: Sendable {
    case head(status: Int, headers: [String])
    case chunk(Data)
    case end((any Error)?)
}

private final class Listener: NSObject, URLSessionDataDelegate, @unchecked Sendable {
    private struct Open {
        let reports: AsyncStream<Report>.Continuation
        let isElsewhere: Bool
        /// How many more bytes may wait to be read.
        var room: Int
    }

    private let lock: NSLock = NSLock()
    private var replies: [Int: Open] = [:]

    func listen(to task: URLSessionTask, for request: HttpRequest) -> AsyncStream<Report> {
        let (stream, reports) = AsyncStream<Report>.makeStream()
        let open: Open = Open(reports: reports, isElsewhere: request.isElsewhere, room: request.maxUnread)
        lock.withLock { replies[task.taskIdentifier] = open }
        return stream
    }

    func noteRead(_ count: Int, of task: URLSessionTask) {
        lock.withLock { replies[task.taskIdentifier]?.room += count }
    }

    /// It does nothing to a reply that has ended.
    func breakOff(_ task: URLSessionTask, because code: URLError.Code) {
        if end(task, with: URLError(code)) { task.cancel() }
    }

    /// False if it had ended already.
    @discardableResult
    private func end(_ task: URLSessionTask, with error: (any Error)?) -> Bool {
        let open: Open? = lock.withLock { replies.removeValue(forKey: task.taskIdentifier) }
        open?.reports.yield(.end(error))
        return open != nil
    }

    private func pass(_ report: Report, of task: URLSessionTask) {
        lock.withLock { replies[task.taskIdentifier]?.reports }?.yield(report)
    }

    #if canImport(Darwin)
        /// A managed phone may otherwise answer by itself, with a certificate or a single sign-on.
        func urlSession(
            _ session: URLSession, task: URLSessionTask, didReceive challenge: URLAuthenticationChallenge,
            completionHandler: @escaping @Sendable (URLSession.AuthChallengeDisposition, URLCredential?) ->
                Void
        ) {
            let space: URLProtectionSpace = challenge.protectionSpace
            let asksWho: Bool =
                space.authenticationMethod != NSURLAuthenticationMethodServerTrust && !space.isProxy()
            let isOwn: Bool = lock.withLock { replies[task.taskIdentifier]?.isElsewhere == false }
            completionHandler(asksWho && !isOwn ? .useCredential : .performDefaultHandling, nil)
        }
    #endif

    func urlSession(
        _ session: URLSession, task: URLSessionTask, willPerformHTTPRedirection response: HTTPURLResponse,
        newRequest request: URLRequest, completionHandler: @escaping @Sendable (URLRequest?) -> Void
    ) {
        // The redirect then arrives as the response.
        completionHandler(nil)
    }

    func urlSession(
        _ session: URLSession, dataTask: URLSessionDataTask, didReceive response: URLResponse,
        completionHandler: @escaping @Sendable (URLSession.ResponseDisposition) -> Void
    ) {
        let head = response as? HTTPURLResponse
        let headers = (head?.allHeaderFields ?? [:]).flatMap { ["\($0.key.base)", "\($0.value)"] }
        pass(.head(status: head?.statusCode ?? 0, headers: headers), of: dataTask)
        completionHandler(.allow)
    }

    func urlSession(_ session: URLSession, dataTask: URLSessionDataTask, didReceive data: Data) {
        let room: Int? = lock.withLock {
            defer { replies[dataTask.taskIdentifier]?.room -= data.count }
            return replies[dataTask.taskIdentifier]?.room
        }
        guard let room else { return }
        guard data.count > room else { return pass(.chunk(data), of: dataTask) }
        // A copy, since a slice would keep all of it.
        pass(.chunk(Data([UInt8](data.prefix(room)))), of: dataTask)
        breakOff(dataTask, because: .dataLengthExceedsMaximum)
    }

    func urlSession(_ session: URLSession, task: URLSessionTask, didCompleteWithError error: (any Error)?) {
        end(task, with: error)
    }
}
