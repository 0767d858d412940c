import Foundation

/// The core's sync machine, which stops at the device's first failure. Every later call throws that
/// failure again: a carrier may swallow or wrap what its handler throws, and of requests that run side by
/// side, any may be the first to report.
final class Machine: @unchecked Sendable {
    private let native: NativeSync
    private let lock: NSLock = NSLock()
    private var failure: (any Error)?

    init(_ device: NativeDevice, over carrier: any Carrier) {
        native =
            (carrier as? NtfyCarrier).map { .through(device: device, ntfy: $0.policy) }
            ?? NativeSync(device: device, carrier: carrier.carrierName)
    }

    /// It blocks.
    func call<T>(_ work: (NativeSync) throws -> T) throws -> T {
        try lock.withLock {
            if let failure { throw failure }
            do {
                return try work(native)
            } catch {
                failure = error
                throw error
            }
        }
    }

    /// Notes what has been sent, also after a failure.
    func cancel(now: Date) throws {
        try native.cancel(now: now)
    }
}
