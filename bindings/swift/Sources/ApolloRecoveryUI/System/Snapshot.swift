import ApolloRecovery
import Foundation

/// All that the screens show.
@available(iOS 17, macOS 14, *)
struct Snapshot: Equatable, Sendable {
    let card: Card
    let appId: String
    let appName: String
    /// False if the app has its own server, for which the user has no form.
    let canChangeServer: Bool
    /// False if the app has its own carrier, for which servers mean nothing.
    let usesNtfy: Bool
    /// The banner and the lists of what needs the user come from this alone.
    let overview: Overview
    /// For the details on other screens.
    let status: DeviceStatus
    /// Sorted by name.
    let contacts: [Contact]
    let removed: [RemovedContact]
    /// The found vault that each recovered vault has its key from, by label.
    let origins: [String: FoundVault]
    /// The requests that name someone close, whose rows ask for a call.
    let calls: [CallToMake]
    /// The labels of the app's secrets that no vault has. With no vault at all, the headline says as much.
    let missingSecrets: [String]
    /// The user has said that she has nothing more to recover.
    let isDoneReconnecting: Bool
    /// Whether a message is due and has not left the phone, or the server has refused one.
    let hasUnsent: Bool
    let restrictions: [Restriction]
    let takenAt: Date
    private let positions: [Int64: Int]

    /// It sorts and indexes once, and off the main thread, so that long lists draw quickly.
    init(of device: ApolloDevice, on platform: Platform, callFinder: CallFinder) async throws {
        card = device.card
        appId = platform.host.id
        appName = platform.host.name
        canChangeServer = platform.host.asksForServer
        usesNtfy = platform.host.usesNtfy
        overview = try await device.overview()
        status = try await device.status()
        contacts = try await device.contacts().map { ($0.name.folded, $0) }.sorted { $0.0 < $1.0 }.map(\.1)
        positions = Dictionary(uniqueKeysWithValues: zip(contacts.map(\.id), 0...))
        removed = try await device.removedContacts()
        origins = try await Self.origins(in: status, of: device)
        calls = try await callFinder.calls(for: status.requests, of: device, on: platform)
        missingSecrets = status.vaults.isEmpty ? [] : await Self.missingSecrets(in: status, on: platform)
        isDoneReconnecting = await DeviceFiles(platform: platform).has(.doneReconnecting)
        let nextWake: Date = try await device.nextWake() ?? .distantFuture
        takenAt = platform.clock()
        hasUnsent = nextWake <= takenAt || status.delivery.fault == .recipientRefused
        restrictions = platform.host.restrictions(given: await platform.settings.restrictions())
    }

    private static func missingSecrets(in status: DeviceStatus, on platform: Platform) async -> [String] {
        await DeviceFiles(platform: platform).offers().filter { label, vault in
            AppSlot(app: platform.host, label: label)?.labels(in: status).contains(vault) != true
        }.keys.sorted()
    }

    private static func origins(in status: DeviceStatus, of device: ApolloDevice) async throws -> [String:
        FoundVault]
    {
        guard status.found.contains(where: { $0.state == .accepted }) else { return [:] }
        var origins: [String: FoundVault] = [:]
        for vault in status.vaults {
            do {
                let id: Int64? = try await device.vaultOrigin(label: vault.label)
                origins[vault.label] = status.found.first { $0.id == id }
            } catch ApolloError.NotFound {
                // It has just been removed, and another snapshot follows.
            }
        }
        return origins
    }

    /// No phone knows whether its user had a vault, so each counts as new until it has one or is told.
    var isNewPhone: Bool { overview.headline == .noVault && !isDoneReconnecting }

    /// Whether what contacts acknowledge counts towards a backup. Chaff does not.
    var isCountingPackets: Bool {
        [.inProgress, .complete, .refreshing].contains(status.backup) && !status.atRisk
            && status.retired == nil
    }

    func contact(_ id: Int64?) -> Contact? {
        id.flatMap { positions[$0] }.map { contacts[$0] }
    }

    func item(_ id: String) -> AttentionItem? {
        overview.attention.first { $0.id == id }
    }

    /// The alert's item, unless it has been put away.
    func item(about alert: ClaimAlert) -> AttentionItem? {
        overview.attention.first {
            if case .claim(let its) = $0.kind { its.cardId == alert.cardId } else { false }
        }
    }

    func request(_ cardId: String) -> ContactRequest? {
        status.requests.first { $0.card.id == cardId }
    }

    func call(about cardId: String) -> CallToMake? {
        calls.first { $0.cardId == cardId }
    }

    /// Her request if one waits, and otherwise her page.
    func route(toContact id: Int64) -> Route {
        let request: ContactRequest? = status.requests.first { $0.contact == id && $0.state != .unlinked }
        return request.map { .request(cardId: $0.card.id) } ?? .contact(id: id)
    }
}
