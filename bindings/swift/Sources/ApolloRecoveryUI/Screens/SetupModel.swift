import ApolloRecovery
import Foundation
import Observation

/// Turning the service on, and changing its server later.
@available(iOS 17, macOS 14, *)
@MainActor @Observable
final class SetupModel {
    private let app: AppModel

    var name: String = ""
    var server: String
    /// A stored token is never shown, and stays if this is left blank.
    var token: String = ""
    private(set) var hasToken: Bool = false

    init(_ app: AppModel) {
        self.app = app
        server = app.service.server
    }

    /// False if the app has its own.
    var asksForServer: Bool { app.host.asksForServer }

    var introduction: String { localized("setup.losePhoneGetsKeys", app.host.name) }

    /// App Transport Security refuses plain HTTP.
    var isServerValid: Bool {
        server.trimmed.hasPrefix("https://") && NtfyCarrier.isServerAddress(server)
    }

    var tokenLabel: String {
        hasToken && server.trimmed == app.service.server
            ? localized("setup.newTokenOneIsStored") : localized("setup.accessTokenServerNeeds")
    }

    var serverHelp: String {
        guard server.isBlank || isServerValid else { return localized("setup.enterAddressStartsHttps") }
        return app.snapshot?.status.servers.allowsOthers == false
            ? localized("setup.othersOffOnlyThisServer") : localized("setup.anyServerWillDo")
    }

    /// The server can wait, so that someone without one can still practise.
    var isServerUsable: Bool { !asksForServer || server.isBlank || isServerValid }

    var canTurnOn: Bool { !name.isBlank && isServerUsable }

    func turnOn() async {
        if await setUp() { await app.service.askForNotifications() }
    }

    /// False if it failed, which the user is then told.
    func setUp() async -> Bool {
        guard canTurnOn else { return false }
        return await app.attempt {
            try await app.service.setUp(name: name.trimmed, server: server.trimmed, token: token.unlessBlank)
        } != nil
    }

    func load() async {
        hasToken = await app.service.connection.hasToken()
    }

    func saveServer() async {
        guard asksForServer && isServerValid else { return }
        await app.attemptAndGoBack {
            try await app.service.setServer(server.trimmed, token: token.unlessBlank)
        }
    }

    func removeToken() async {
        await app.attempt { try await app.service.connection.removeToken() }
        await load()
    }
}
