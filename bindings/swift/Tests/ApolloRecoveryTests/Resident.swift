import ApolloRecovery
import Foundation
import StandInServers

/// A device with the recommended settings, on a server of its own.
struct Resident: Sendable {
    let device: ApolloDevice
    private(set) var carrier: NtfyCarrier
    private let internet: Internet
    private let cursor: URL

    init(
        _ name: String, on server: String, token: String? = nil, of internet: Internet, in folder: URL,
        clock: @escaping @Sendable () -> Date = { Date() }
    ) async throws {
        let file: URL = folder.appending(path: UUID().uuidString)
        self.internet = internet
        cursor = file.appendingPathExtension("cursor")
        carrier = try internet.carrier(server: server, cursorFile: cursor, token: token)
        device = try await .create(at: file, storeKey: generateStoreKey(), name: name, clock: clock)
        try await device.useRecommendedSettings()
        try await device.setServer(server)
    }

    var servers: Servers { get async throws { try await device.status().servers } }

    mutating func move(to server: String, token: String? = nil) throws {
        carrier = try internet.carrier(server: server, cursorFile: cursor, token: token)
    }

    @discardableResult
    func add(_ other: Resident) async throws -> Int64 {
        try await device.addContact(
            NewContact(name: other.device.card.name, cardLink: other.device.invitation()))
    }

    func connect(with others: [Resident]) async throws {
        for other in others {
            try await add(other)
            try await other.add(self)
        }
        try await ([self] + others).settle()
    }

    @discardableResult
    func sync() async throws -> SyncResult { try await device.sync(over: carrier) }
}

extension [Resident] {
    func settle() async throws {
        var sent: Int = 0
        for resident in self { sent += try await resident.sync().sent }
        if sent > 0 { try await settle() }
    }
}
