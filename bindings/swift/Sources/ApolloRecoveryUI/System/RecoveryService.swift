import ApolloRecovery
import Foundation
import Observation

/// The phone's one device. It is open only in the foreground and during a background sync.
@available(iOS 17, macOS 14, *)
@MainActor @Observable
final class RecoveryService {
    enum State: Equatable, Sendable {
        case starting
        case notSetUp
        /// The store or its key cannot be read. Both are left alone.
        case failed
        /// The store is too damaged to open, but its vaults may be intact.
        case damaged
        case running(Snapshot)
    }

    private(set) var state: State = .starting
    /// Why the last sync failed, if the cause is on this phone. The status has the server's faults.
    private(set) var localFault: LocalFault?
    /// How often the app has come to the foreground. The address book may have changed in between.
    private(set) var visits: Int = 0
    /// An objection or a report has been made, and the outbox has not been empty since.
    private(set) var hasUnsentWarning: Bool = false

    let platform: Platform
    let connection: ServerConnection
    @ObservationIgnored var onRetirement: @MainActor () -> Void = {}
    @ObservationIgnored private(set) var device: ApolloDevice?
    @ObservationIgnored private var isInForeground: Bool = false
    @ObservationIgnored private var backgroundJobs: Int = 0
    @ObservationIgnored private var poller: Task<Void, Never>?
    @ObservationIgnored private var pollingPauses: Int = 0
    /// So that the file is never open twice, and no old state replaces a newer.
    private let turns: Turns = Turns()
    private let callFinder: CallFinder = CallFinder()

    var files: DeviceFiles { DeviceFiles(platform: platform) }

    /// The store is there, and cannot be opened or read.
    var hasFailed: Bool { state == .failed || state == .damaged }

    var server: String { connection.address }

    var hasServer: Bool { connection.isSet }

    private var announcer: Announcer { Announcer(notifier: platform.notifier, files: files) }

    var snapshot: Snapshot? {
        guard case .running(let snapshot) = state else { return nil }
        return snapshot
    }

    init(platform: Platform) {
        self.platform = platform
        connection = ServerConnection(DeviceFiles(platform: platform))
    }

    /// Also tries again after a failure to open.
    func enterForeground() async {
        isInForeground = true
        callFinder.forget()
        await openOrClose()
        visits += 1
        syncSoon()
    }

    /// Posts the news that came while the app was open, sends what still waits, and closes the database
    /// unless a background sync has it. Ask iOS for time to finish this.
    func leaveForeground() async {
        isInForeground = false
        poller?.cancel()
        await keepingOpen {
            await refresh()
            if let device { await announcer.announceNews(of: device) }
            guard device != nil, snapshot?.hasUnsent == true else { return await scheduleNextSync() }
            if hasUnsentWarning { await announcer.remindOfUnsentWarning() }
            await syncInBackground()
        }
    }

    func syncInBackground() async {
        await keepingOpen {
            // Asked for first, so that running out of time does not end the chain of syncs.
            await platform.scheduler.scheduleSync(notBefore: SyncSchedule.afterFailure(now: platform.clock()))
            await openOrClose()
            await sync()
            await scheduleNextSync()
        }
    }

    func setUp(name: String, server: String, token: String?) async throws {
        try await replaceDevice { [files, connection] in
            try await connection.save(address: server, token: token)
            try await files.create(name: name)
        }
    }

    /// Takes over an old phone's device, in place of a blank one. A failure leaves the phone as it was.
    /// The library has the next sync read the mailbox from its start.
    ///
    /// - Parameter server: Nil keeps the present one.
    func moveIn(archive: URL, key: MoveKey, server: String?, token: String? = nil) async throws {
        try await replaceDevice { [files, connection] in
            try await files.importArchive(archive, moveKey: key)
            // The move has happened, so this must not report it as failed. The home screen shows the server.
            if let server { try? await connection.save(address: server, token: token) }
        }
    }

    /// It works in the background too, where the device is otherwise closed.
    func moveOut(to archive: URL) async throws -> MoveKey {
        try await keepingOpen {
            await openOrClose()
            return try await openDevice().exportArchive(to: archive)
        }
    }

    func eraseRetired() async throws {
        try await replaceDevice { [files] in try await files.eraseRetired() }
    }

    /// Makes room for a new device, unless the store opens after all, or turns out to have keys to rescue.
    func startAgain() async throws {
        let shown: State = state
        await openOrClose()
        guard hasFailed && state == shown else { return }
        try await replaceDevice { [files] in try await files.setStoreAside() }
    }

    /// The app wants `secret` backed up. The headline follows that, whatever the user answers.
    func noteOffer(of secret: Data, in slot: AppSlot) async {
        try? await turns.take { [self] in
            let vault: String? = try? await slot.label(holding: secret, on: openDevice())
            try await files.saveOffers(files.offers().merging([slot.label: vault ?? ""]) { $1 })
        }
        await refresh()
    }

    func forgetOffer(label: String) async throws {
        try await turns.take { [files] in
            try await files.saveOffers(files.offers().filter { $0.key != label })
        }
        await refresh()
    }

    /// - Parameter token: Nil keeps the one that is stored for this server.
    func setServer(_ server: String, token: String? = nil) async throws {
        // A sync that is under way would count what the old server takes as sent.
        pollingPauses += 1
        defer {
            pollingPauses -= 1
            syncSoon()
        }
        poller?.cancel()
        await poller?.value
        try await connection.save(address: server, token: token)
        try await change { try await connection.resend(on: $0) }
    }

    func askForNotifications() async {
        await platform.notifier.requestPermission()
        await refresh()
    }

    func openDevice() throws -> ApolloDevice {
        guard let device else { throw ApolloError.Closed(message: "the app is not in the foreground") }
        return device
    }

    /// Calls the device, shows the result, and sends what follows from it.
    func change<T>(_ call: @MainActor (ApolloDevice) async throws -> T) async throws -> T {
        let result: T
        do {
            result = try await call(openDevice())
        } catch {
            // What the screen offered may be gone, or the whole device replaced.
            await refresh()
            throw error
        }
        callFinder.forget()
        await refresh()
        syncSoon()
        return result
    }

    /// Like `change`, for an objection or a report. Leaving the app waits for the call, and tells the
    /// user if its message could not be sent.
    func sendWarning(_ call: @escaping @MainActor (ApolloDevice) async throws -> Void) async throws {
        try await change { _ in
            try await turns.take { [self] in
                try await call(openDevice())
                hasUnsentWarning = true
            }
        }
    }

    /// Exchanges what is due with the servers, and posts the news.
    func sync() async {
        guard let device else { return }
        var result: SyncResult?
        do {
            if let carrier = try await connection.carrier() { result = try await sync(device, over: carrier) }
            localFault = nil
        } catch ApolloError.DeviceReplaced {
            await refresh()
            if self.device !== device { await sync() }
            return
        } catch {
            if !Task.isCancelled { localFault = LocalFault(error) }
        }
        await announcer.announceNews(of: device)
        await refresh()
        guard let snapshot else { return }
        if result != nil { await announcer.putOffIdleReminder(isRetired: snapshot.status.retired != nil) }
        if self.snapshot?.hasUnsent == false { await announcer.withdrawUnsentWarning() }
        if result?.isUnfinished == true && !Task.isCancelled { await sync() }
    }

    /// A contact's server can keep a sync going for longer than iOS lets the app run, so what has arrived
    /// is shown and posted meanwhile.
    private func sync(_ device: ApolloDevice, over carrier: any Carrier) async throws -> SyncResult {
        let showing: Task<Void, any Error> = Task {
            while true {
                try await Task.sleep(for: SyncSchedule.interimInterval)
                await announcer.announceNews(of: device)
                await refresh()
            }
        }
        defer { showing.cancel() }
        return try await device.sync(over: carrier)
    }

    private func keepingOpen<T>(_ work: @MainActor () async throws -> T) async rethrows -> T {
        backgroundJobs += 1
        do {
            let result: T = try await work()
            await endBackgroundJob()
            return result
        } catch {
            await endBackgroundJob()
            throw error
        }
    }

    private func endBackgroundJob() async {
        backgroundJobs -= 1
        await openOrClose()
    }

    /// Closes the database for `work`, and then opens whatever is there, also after a failure.
    private func replaceDevice(_ work: @escaping @MainActor () async throws -> Void) async throws {
        poller?.cancel()
        var failure: (any Error)?
        try await turns.take { [self] in
            await close()
            do {
                try await work()
                await announcer.withdrawNews()
            } catch {
                failure = error
            }
        }
        await openOrClose()
        syncSoon()
        if let failure { throw failure }
    }

    /// Cutting a sync short is safe: what it has not sent stays in the outbox.
    private func syncSoon() {
        poller?.cancel()
        guard isInForeground && pollingPauses == 0 else { return }
        poller = Task { [earlier = poller] in
            await earlier?.value
            while !Task.isCancelled {
                await sync()
                try? await Task.sleep(for: SyncSchedule.foregroundInterval)
            }
        }
    }

    private func scheduleNextSync() async {
        guard let device else { return }
        let now: Date = platform.clock()
        let planned: Date = SyncSchedule.afterSuccess(nextWake: try? await device.nextWake(), now: now)
        let canSend: Bool = localFault == nil && snapshot?.status.delivery.fault == nil && hasServer
        await platform.scheduler.scheduleSync(
            notBefore: canSend ? planned : SyncSchedule.afterFailure(now: now))
    }

    private func openOrClose() async {
        try? await turns.take { [self] in
            guard isInForeground || backgroundJobs > 0 else { return await close() }
            if device == nil { await open() }
        }
        await refresh()
    }

    /// Also opens the device again if a move by someone else, such as a system's transfer, has replaced it.
    func refresh() async {
        try? await turns.take { [self] in
            do {
                do {
                    try await takeSnapshot()
                } catch ApolloError.DeviceReplaced {
                    await close()
                    await announcer.withdrawNews()
                    await open()
                    try await takeSnapshot()
                }
            } catch {
                state = State(error)
            }
        }
    }

    private func open() async {
        if state == .starting { await files.removeArchives() }
        do {
            await connection.load()
            device = try await files.open()
            guard let device else {
                state = .notSetUp
                return
            }
            await connection.resendIfChanged(on: device)
            // The sync that follows reports an address that cannot be used.
            try? await connection.tellServer(to: device)
        } catch {
            state = State(error)
        }
    }

    private func close() async {
        await device?.close()
        device = nil
    }

    private func takeSnapshot() async throws {
        guard let device else { return }
        let wasRetired: Bool = snapshot?.status.retired != nil
        let latest: Snapshot = try await Snapshot(of: device, on: platform, callFinder: callFinder)
        state = .running(latest)
        // The library's item ends once a server has been offered the warning, even if it has refused it.
        hasUnsentWarning =
            latest.overview.attention.contains { $0.kind == .warningUnsent }
            || (hasUnsentWarning && latest.hasUnsent)
        if latest.status.retired != nil && !wasRetired { onRetirement() }
    }
}

@available(iOS 17, macOS 14, *)
extension RecoveryService.State {
    fileprivate init(_ error: any Error) {
        self = if case ApolloError.DamagedStore = error { .damaged } else { .failed }
    }
}
