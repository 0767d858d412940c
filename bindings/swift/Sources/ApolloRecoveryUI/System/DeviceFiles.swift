import ApolloRecovery
import Foundation

/// The device and its settings on disk, handled off the main thread.
@available(iOS 17, macOS 14, *)
struct DeviceFiles: Sendable {
    /// Something that has happened once, and is remembered as an empty file.
    enum Mark: String, CaseIterable {
        case channelChosen = "channel chosen"
        case doneReconnecting = "done reconnecting"
    }

    private struct MissingKey: Error {}

    let platform: Platform

    /// Nil if the phone has not been set up. A database without its key is an error, and is left alone.
    func open() async throws -> ApolloDevice? {
        guard try await hasStore() else { return nil }
        do {
            let device: ApolloDevice = try await .open(at: store(), storeKey: key(), clock: platform.clock)
            do {
                try await turnOnPostQuantumOnce(device)
            } catch {
                // It must not sync under a weaker policy than the app promises.
                await device.close()
                throw error
            }
            return device
        } catch ApolloError.NoDevice {
            return nil
        }
    }

    /// For a device that an earlier version of the app made. Its other settings stay as they are.
    private func turnOnPostQuantumOnce(_ device: ApolloDevice) async throws {
        guard await !has(.channelChosen) else { return }
        do {
            try await device.setChannelPolicy(.postQuantumOnly)
        } catch ApolloError.Retired {
            // A retired copy sends no packets, and must still show its vaults.
            return
        }
        try await set(.channelChosen)
    }

    func create(name: String) async throws {
        // An earlier device's mark would leave the new one without the post-quantum policy.
        if await has(.channelChosen), try await !hasStore() {
            try await FileManager.default.removeItem(at: file(Mark.channelChosen.rawValue))
        }
        try await withKey {
            let device: ApolloDevice = try await .create(
                at: store(), storeKey: $0, name: name, clock: platform.clock)
            do {
                try await device.useRecommendedSettings()
            } catch {
                await device.close()
                throw error
            }
            await device.close()
        }
        await removeMarks()
    }

    func importArchive(_ picked: URL, moveKey: MoveKey) async throws {
        let archive: URL = try await newArchiveFile()
        defer { Self.removeArchive(archive) }
        try await platform.storage.copy(picked: picked, to: archive)
        try await withKey {
            try await ApolloDevice.importArchive(
                at: store(), storeKey: $0, from: archive, moveKey: moveKey, clock: platform.clock
            ).close()
        }
        // The archive has the user's own choice of channel.
        try? await set(.channelChosen)
    }

    func eraseRetired() async throws {
        try await ApolloDevice.eraseRetired(at: store(), storeKey: key())
        // None of these tells anything without the store, and the next setup can live with them.
        try? await platform.storage.deleteKey()
        try? await platform.storage.writeToken(nil)
        try? await removeCursors()
        await removeMarks()
    }

    /// The library puts those of former servers beside the present one's.
    private func removeCursors() async throws {
        let folder: URL = try await platform.storage.folder()
        for name in try FileManager.default.contentsOfDirectory(atPath: folder.path)
        where name.hasPrefix("cursor") {
            try FileManager.default.removeItem(at: folder.appending(path: name))
        }
    }

    func salvage() async throws -> [Vault] {
        try await ApolloDevice.salvage(at: store(), storeKey: key())
    }

    /// The files are kept, and so is their key, since the Keychain may yet give it back.
    func setStoreAside() async throws {
        let store: URL = try await store()
        let (folder, aside): (URL, URL) = (
            store.deletingLastPathComponent(), try await file("aside \(UUID())")
        )
        let names: [String] = try FileManager.default.contentsOfDirectory(atPath: folder.path)
        try FileManager.default.createDirectory(at: aside, withIntermediateDirectories: false)
        // The store goes last, so that no new one can meet its journal.
        for name in names.sorted(by: >) where name.hasPrefix(store.lastPathComponent) {
            try FileManager.default.moveItem(
                at: folder.appending(path: name), to: aside.appending(path: name))
        }
    }

    /// A path in a folder of its own, since the other phone shows the file's name.
    func newArchiveFile() async throws -> URL {
        let folder: URL = try await file("moves").appending(path: UUID().uuidString)
        try FileManager.default.createDirectory(at: folder, withIntermediateDirectories: true)
        return folder.appending(path: localized("common.keyRecovery") + ".apollomove")
    }

    /// What a failure leaves behind goes with `removeArchives()`.
    static func removeArchive(_ archive: URL) {
        try? FileManager.default.removeItem(at: archive.deletingLastPathComponent())
    }

    /// For those of a run of the app that ended in the middle of a move.
    func removeArchives() async {
        try? await FileManager.default.removeItem(at: file("moves"))
    }

    func has(_ mark: Mark) async -> Bool {
        (try? await FileManager.default.fileExists(atPath: file(mark.rawValue).path)) ?? false
    }

    func set(_ mark: Mark) async throws {
        try await Data().write(to: file(mark.rawValue))
    }

    private func removeMarks() async {
        for mark in Mark.allCases { try? await FileManager.default.removeItem(at: file(mark.rawValue)) }
    }

    /// The id of the notice that each item was posted as, by the item's id. Neither holds a name.
    func postedNotices() async -> [String: String] {
        await table("posted")
    }

    /// A failure only leaves a notification for the user to swipe away.
    func savePostedNotices(_ notices: [String: String]) async {
        guard let file = try? await file("posted") else { return }
        if notices.isEmpty {
            try? FileManager.default.removeItem(at: file)
        } else {
            try? JSONEncoder().encode(notices).write(to: file, options: .atomic)
        }
    }

    /// By the app's label, the vault that had the secret which the app handed over last, or empty if none did.
    func offers() async -> [String: String] {
        await table("offers")
    }

    func saveOffers(_ offers: [String: String]) async throws {
        try await JSONEncoder().encode(offers).write(to: file("offers"), options: .atomic)
    }

    func server() async -> String {
        (try? await String(contentsOf: file("server"), encoding: .utf8)) ?? ""
    }

    func saveServer(_ server: String) async throws {
        try await server.write(to: file("server"), atomically: true, encoding: .utf8)
    }

    func carrier(server: String, token: String?) async throws -> any Carrier {
        try await platform.makeCarrier(server, file("cursor"), token)
    }

    /// The Keychain outlasts the app, so a key may be there already. A new one is stored before the
    /// database is made, and taken back only if no database came of it.
    private func withKey(_ makeStore: (Data) async throws -> Void) async throws {
        if let existing = try await platform.storage.readKey() { return try await makeStore(existing) }
        guard try await !hasStore() else { throw MissingKey() }
        let fresh: Data = try generateStoreKey()
        try await platform.storage.addKey(fresh)
        do {
            try await makeStore(fresh)
        } catch {
            if (try? await hasStore()) == false { try? await platform.storage.deleteKey() }
            throw error
        }
    }

    private func key() async throws -> Data {
        guard let key = try await platform.storage.readKey() else { throw MissingKey() }
        return key
    }

    /// A file that cannot be looked at now must not pass for one that is not there.
    private func hasStore() async throws -> Bool {
        let store: URL = try await store()
        return try FileManager.default.contentsOfDirectory(atPath: store.deletingLastPathComponent().path)
            .contains(store.lastPathComponent)
    }

    private func store() async throws -> URL {
        try await file("apollo.sqlite")
    }

    private func table(_ name: String) async -> [String: String] {
        (try? await JSONDecoder().decode([String: String].self, from: Data(contentsOf: file(name)))) ?? [:]
    }

    private func file(_ name: String) async throws -> URL {
        try await platform.storage.folder().appending(path: name)
    }
}
