import Foundation

/// A phone: owner of its vaults, holder for its contacts, and recoverer.
///
/// Every call happens whole or not at all, off the caller's thread, and throws `ApolloError` if
/// it fails. Changes reach the contacts at the next `sync(over:)`.
public actor ApolloDevice {
    /// This device's card. Give contacts its ``invitation()``, which also says where it reads.
    public nonisolated let card: Card

    private let native: NativeDevice
    private let clock: @Sendable () -> Date
    let hub: DeviceHub
    private let id: UUID = UUID()
    private var isClosed: Bool = false

    init(_ native: NativeDevice, at file: URL, clock: @escaping @Sendable () -> Date) {
        self.native = native
        self.clock = clock
        card = native.card()
        hub = DeviceHub.of(file, card: card)
    }

    /// Makes a new device with `name` on its card. It never overwrites one.
    public static func create(
        at file: URL, storeKey: Data, name: String, clock: @escaping @Sendable () -> Date = { Date() }
    ) async throws -> ApolloDevice {
        let native: NativeDevice = try await blocking {
            try .create(path: file.path, key: storeKey, name: name)
        }
        return ApolloDevice(native, at: file, clock: clock)
    }

    /// Opens a device. On any error the file is left as it is.
    public static func open(at file: URL, storeKey: Data, clock: @escaping @Sendable () -> Date = { Date() })
        async throws -> ApolloDevice
    {
        ApolloDevice(try await blocking { try .load(path: file.path, key: storeKey) }, at: file, clock: clock)
    }

    /// Every intact vault in a file that `open` refuses as damaged. Authenticate the user first.
    public static func salvage(at file: URL, storeKey: Data) async throws -> [Vault] {
        try await blocking { try nativeSalvage(path: file.path, key: storeKey) }
    }

    /// Waits for any running call, closes the file, wipes the keys and ends the streams.
    public func close() async {
        isClosed = true
        await hub.close(id)
        try? await read { native, _ in native.shutDown() }
    }

    /// Events as they happen. Every stream gets each one. While there is no stream, they wait.
    public func events() async -> AsyncStream<DeviceEvent> {
        let (raised, listener) = AsyncStream<DeviceHub.Raised>.makeStream()
        await hub.add(.events(listener), for: id)
        await publish()
        return AsyncStream { [hub] in
            guard let next = await raised.first(where: { _ in true }) else { return nil }
            await hub.markSeen(next)
            return next.event
        }
    }

    /// The status now, and after every change that this process makes, also through another `open`.
    public func statuses() async -> AsyncThrowingStream<DeviceStatus, any Error> {
        await watch { try await self.status() }
    }

    /// The events that no stream has handed out, for a background task. Open streams get them too.
    public func takeEvents() async throws -> [DeviceEvent] {
        try await hub.distribute(read { native, _ in try native.takeEvents() })
        return await hub.takeUnseen()
    }

    /// Receives what waits in the mailbox, and sends what is due. If the carrier throws, nothing
    /// is lost, and the status's `delivery` has the fault. A failure on any other server than an
    /// `NtfyCarrier`'s own is not thrown, and is in the status's `servers`.
    ///
    /// If it is cancelled while an objection or a report is unsent, it first tries for 20 seconds to
    /// send it. So let it return before you call `close()`.
    @discardableResult
    public func sync(over carrier: any Carrier) async throws -> SyncResult {
        let result: Result<SyncResult, any Error>
        do {
            result = .success(try await exchange(over: carrier))
        } catch {
            result = .failure(error)
        }
        await finishWarnings(over: carrier)
        return try result.get()
    }

    /// Syncs every `interval` and after every change, through outages, until the task is cancelled
    /// or the device closed.
    ///
    /// It passes each failure to `onFailure`, and goes on after a carrier's or a `SystemFailure`. After
    /// any other `ApolloError` it returns. If that is `DeviceReplaced`, open the device again.
    public func keepSyncing(
        over carrier: any Carrier, interval: Duration = .seconds(30),
        onFailure: @Sendable (any Error) -> Void = { _ in }
    ) async {
        let (wakeUps, waker) = AsyncStream<Void>.makeStream(bufferingPolicy: .bufferingNewest(1))
        await hub.add(.edits(waker), for: id)
        var timer: Task<Void, any Error>?
        for await _ in wakeUps where !isClosed && !Task.isCancelled {
            timer?.cancel()
            do {
                if try await exchange(over: carrier).isUnfinished { waker.yield() }
            } catch {
                if !isClosed && !Task.isCancelled { onFailure(error) }
                guard Self.mayPass(error) else { break }
            }
            timer = Task {
                try await Task.sleep(for: interval)
                waker.yield()
            }
        }
        timer?.cancel()
        waker.finish()
        await finishWarnings(over: carrier)
    }

    /// Handles one message that arrived outside a sync, such as a push. False if it was rejected.
    @discardableResult
    public func receive(_ message: Data) async throws -> Bool {
        do {
            try await change { try $0.receive(bytes: message, now: $1) }
        } catch ApolloError.MessageRejected {
            return false
        }
        return true
    }

    /// Handles up to 1,000 messages in one transaction. The next sync searches the returned packets.
    @discardableResult
    public func receiveMany(_ messages: [Data]) async throws -> [Receipt] {
        try await change { try $0.receiveMany(messages: messages, now: $1) }
    }

    private func exchange(over carrier: any Carrier) async throws -> SyncResult {
        try await hub.inTurn(Exchange(self, native: native, over: carrier))
    }

    private static func mayPass(_ error: any Error) -> Bool {
        switch error as? ApolloError {
        case nil, .SystemFailure: true
        default: false
        }
    }

    /// People leave the app just after they object, so a cancellation does not strand that.
    private func finishWarnings(over carrier: any Carrier) async {
        guard Task.isCancelled, let grace = try? await read({ native, _ in try native.warningGrace() })
        else { return }
        let sending = Task { try await exchange(over: carrier) }
        let limit = Task {
            try await Task.sleep(for: .milliseconds(grace))
            sending.cancel()
        }
        _ = await sending.result
        limit.cancel()
    }

    private func publish() async {
        guard await hub.hasEventListener,
            let events = try? await read({ native, _ in try native.takeEvents() })
        else { return }
        await hub.distribute(events)
    }

    func read<T: Sendable>(_ call: @escaping @Sendable (NativeDevice, Date) throws -> T) async throws -> T {
        try await Self.blocking { [native, clock] in try call(native, clock()) }
    }

    func change<T: Sendable>(_ call: @escaping @Sendable (NativeDevice, Date) throws -> T) async throws -> T {
        let result = try await read(call)
        await tellStreams(isEdit: true)
        return result
    }

    /// Only an edit wakes `keepSyncing`.
    func tellStreams(isEdit: Bool) async {
        await hub.changed(isEdit: isEdit)
        await publish()
    }

    /// What `look` returns now, and after every change, until the device is closed.
    func watch<T: Sendable>(_ look: @escaping @Sendable () async throws -> T) async
        -> AsyncThrowingStream<T, any Error>
    {
        let (changes, listener) = AsyncStream<Void>.makeStream(bufferingPolicy: .bufferingNewest(1))
        await hub.add(.changes(listener), for: id)
        return AsyncThrowingStream {
            guard await changes.contains(where: { _ in true }) else { return nil }
            do {
                return try await look()
            } catch ApolloError.Closed {
                return nil
            }
        }
    }

    /// The generated code traps on a time that is negative or too large.
    static func checkLength(_ seconds: TimeInterval, of subject: String) throws {
        guard (0...TimeInterval(UInt32.max)).contains(seconds) else {
            throw ApolloError.InvalidInput(message: "\(subject) is negative or too long")
        }
    }

    /// SQLite waits for the disk, which Swift's cooperative threads must not do.
    static func blocking<T: Sendable>(_ work: @escaping @Sendable () throws -> T) async throws -> T {
        try await withCheckedThrowingContinuation { continuation in
            DispatchQueue.global(qos: .userInitiated).async {
                continuation.resume(with: Result(catching: work))
            }
        }
    }
}
