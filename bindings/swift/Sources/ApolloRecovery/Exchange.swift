import Foundation

/// What a sync did.
public struct SyncResult: Sendable {
    /// Messages taken in.
    public let received: Int
    /// Messages given to the carrier.
    public let sent: Int
    /// When the next sync is due even if no message arrives.
    public let nextWake: Date?
    /// Slow servers have kept it going for a minute, and more is due. Post the news, and sync again at once.
    public let isUnfinished: Bool
}

/// One sync. It makes the requests of the core's machine, which decides everything.
actor Exchange {
    private enum Ending {
        case request, pause
    }

    private typealias Running = ThrowingTaskGroup<Ending, any Error>

    private let device: ApolloDevice
    private let carrier: any Carrier
    private let machine: Machine
    /// By request, since the machine names the one that the sync throws.
    private var failures: [Int64: any Error] = [:]
    private var wasSending: Bool = false

    init(_ device: ApolloDevice, native: NativeDevice, over carrier: any Carrier) {
        self.device = device
        self.carrier = carrier
        machine = Machine(native, over: carrier)
    }

    nonisolated func run() async throws -> SyncResult {
        do {
            return try await withThrowingTaskGroup(of: Ending.self) { try await makeRequests(in: &$0) }
        } catch {
            // If this fails too, some messages only leave twice.
            try? await device.read { [machine] _, now in try machine.cancel(now: now) }
            await device.tellStreams(isEdit: false)
            throw error
        }
    }

    /// However it ends, the group cancels what still runs, and waits for it.
    private nonisolated func makeRequests(in running: inout Running) async throws -> SyncResult {
        var isPausing: Bool = false
        while true {
            try Task.checkCancellation()
            switch try await nextStep() {
            case .pending(let milliseconds):
                // Asking again soon lets a new objection leave while every open request hangs.
                if !isPausing {
                    running.addTask {
                        try? await Task.sleep(for: .milliseconds(milliseconds))
                        return .pause
                    }
                }
                isPausing = try await running.next() != .pause
            case .done(let received, let sent, let failedRequest, let nextWake, let isUnfinished):
                running.cancelAll()
                if let failedRequest, let failure = await failures[failedRequest] { throw failure }
                return SyncResult(
                    received: Int(received), sent: Int(sent), nextWake: nextWake, isUnfinished: isUnfinished)
            case let step where carrier is NtfyCarrier:
                running.addTask {
                    try await self.take(step)
                    return .request
                }
            case let step:
                try await take(step)
            }
        }
    }

    private func nextStep() async throws -> NativeSyncStep {
        let step: NativeSyncStep = try await call { try $0.nextStep(now: $1) }
        let isSending: Bool
        switch step {
        case .pending: return step
        case .send, .elsewhere(_, isSend: true): isSending = true
        default: isSending = false
        }
        // Otherwise each stream would read every contact again for each message of a round.
        if !(wasSending && isSending) { await device.tellStreams(isEdit: false) }
        wasSending = isSending
        return step
    }

    private func take(_ step: NativeSyncStep) async throws {
        switch step {
        case .rewind(let request, let mailbox):
            try await make(request) { try await carrier.rewind(mailbox: mailbox) }
        case .fetch(let request, let mailbox):
            try await make(request) { try await fetch(mailbox, for: request) }
        case .send(let request, let message):
            try await make(request) { try await send(message) }
        case .elsewhere(let request, _):
            try await makeElsewhere(request)
        case .pending, .done:
            break
        }
    }

    private func make(_ request: Int64, by attempt: () async throws -> Void) async throws {
        let failure: (any Error)? = try await failure(of: attempt)
        failures[request] = failure
        try await complete(request, failure: failure, retention: carrier.retention()?.components.seconds)
    }

    private func makeElsewhere(_ request: Int64) async throws {
        guard let ntfy = carrier as? NtfyCarrier else {
            throw ApolloError.SystemFailure(message: "this carrier reaches no other server")
        }
        let errand: NativeSyncErrand = try await call { machine, _ in
            try machine.errand(request: request, cursorPath: ntfy.cursorPath, batchSize: Int32(receiveBatch))
        }
        let failure: (any Error)? = try await failure {
            try await ntfy.run(errand) { _ = try await self.deliver($0, for: request) }
        }
        try await complete(request, failure: failure, retention: errand.exchange.retentionElsewhere())
    }

    /// The carrier's failure, if it has one. Any other ends the sync.
    private func failure(of attempt: () async throws -> Void) async throws -> (any Error)? {
        do {
            try await attempt()
            return nil
        } catch {
            if Self.tellsOfCarrier(error) { return error }
            // If the device has failed, that is the cause.
            try await call { _, _ in }
            throw error
        }
    }

    /// It is called even if the task is cancelled: what has left must not leave again, and a gap in the
    /// mailbox is told only once.
    private func complete(_ request: Int64, failure: (any Error)?, retention: Int64?) async throws {
        let fault: CarrierFault? = failure.map(CarrierFault.init(of:))
        try await call {
            try $0.complete(request: request, fault: fault, retentionSeconds: retention, now: $1)
        }
    }

    private func call<T: Sendable>(_ work: @escaping @Sendable (NativeSync, Date) throws -> T) async throws
        -> T
    {
        try await device.read { [machine] _, now in try machine.call { try work($0, now) } }
    }

    /// Neither a cancellation nor a failure of the device says anything about the carrier.
    private static func tellsOfCarrier(_ error: any Error) -> Bool {
        error is any CarrierError || !(Task.isCancelled || error is CancellationError || error is ApolloError)
    }

    private func fetch(_ mailbox: String, for request: Int64) async throws {
        guard let batching = carrier as? any BatchCarrier else {
            return try await carrier.fetch(mailbox: mailbox) {
                _ = try await self.deliver([$0], for: request)
            }
        }
        try await batching.fetchBatches(mailbox: mailbox) { try await self.deliver($0, for: request) }
    }

    private func deliver(_ messages: [Data], for request: Int64) async throws -> [Receipt] {
        let receipts: [Receipt] = try await call {
            try $0.deliver(request: request, messages: messages, now: $1)
        }
        await device.tellStreams(isEdit: false)
        return receipts
    }

    private func send(_ message: OutgoingMessage) async throws {
        guard let addressing = carrier as? any AddressingCarrier else {
            return try await carrier.send(message.bytes, to: message.mailbox)
        }
        try await addressing.send(message)
    }
}
