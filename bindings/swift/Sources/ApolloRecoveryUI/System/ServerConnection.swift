import ApolloRecovery
import Foundation
import Observation

/// The carrier: the app's own, or one made of a server's address and token.
@available(iOS 17, macOS 14, *)
@MainActor @Observable
final class ServerConnection {
    /// The Keychain outlasts the app and its server, and a token must go to no other server than its own.
    private struct Login: Codable, Equatable {
        let server: String
        let token: String?
    }

    private let files: DeviceFiles
    /// Kept between syncs, since a carrier remembers how long the server has asked it to wait.
    @ObservationIgnored private var current: (login: Login, carrier: any Carrier)?

    private(set) var address: String = ""

    init(_ files: DeviceFiles) {
        self.files = files
    }

    /// False until the user has entered a server, if the app has none.
    var isSet: Bool { !host.asksForServer || !address.isEmpty }

    private var host: HostApp { files.platform.host }

    func load() async {
        address =
            switch host.server {
            case .ntfy(let address, _): address
            case .carrier(let carrier): carrier.carrierName ?? ""
            case .enteredByUser: await files.server()
            }
    }

    /// A sync does so too, but an invitation may be shown before one has run.
    func tellServer(to device: ApolloDevice) async throws {
        if host.usesNtfy && !address.isEmpty { try await device.setServer(address) }
    }

    /// After a new address or token. No wait need start over while the device still reads the old server.
    func resend(on device: ApolloDevice) async throws {
        let before: String? = try await device.status().servers.own
        try await tellServer(to: device)
        let isStillRead: Bool = try await device.status().servers.former.contains { $0.server == before }
        if !isStillRead { try await device.resendNow() }
    }

    /// An update of the app may name another server, which has none of what the old one was given.
    func resendIfChanged(on device: ApolloDevice) async {
        guard !host.asksForServer, await files.server() != address, (try? await resend(on: device)) != nil
        else { return }
        try? await files.saveServer(address)
    }

    /// - Parameter token: Nil keeps the one that is stored for this address.
    func save(address: String, token: String?) async throws {
        guard host.asksForServer else { return }
        if let token {
            let login: Data = try JSONEncoder().encode(Login(server: address, token: token))
            try await files.platform.storage.writeToken(login)
        }
        try await files.saveServer(address)
        self.address = address
    }

    func removeToken() async throws {
        try await files.platform.storage.writeToken(nil)
    }

    func hasToken() async -> Bool {
        (try? await login())?.token != nil
    }

    /// Nil while there is no server.
    func carrier() async throws -> (any Carrier)? {
        if case .carrier(let own) = host.server { return own }
        guard isSet else { return nil }
        let login: Login = try await login()
        if current?.login == login { return current?.carrier }
        guard let carrier = try? await files.carrier(server: login.server, token: login.token) else {
            throw LocalFault.badAddress
        }
        if current?.login != login { current = (login, carrier) }
        return current?.carrier
    }

    private func login() async throws -> Login {
        if case .ntfy(let address, let token) = host.server { return Login(server: address, token: token) }
        let stored: Data?
        do { stored = try await files.platform.storage.readToken() } catch {
            throw LocalFault.tokenUnreadable
        }
        let login: Login? = stored.flatMap { try? JSONDecoder().decode(Login.self, from: $0) }
        return Login(server: address, token: login?.server == address ? login?.token : nil)
    }
}
