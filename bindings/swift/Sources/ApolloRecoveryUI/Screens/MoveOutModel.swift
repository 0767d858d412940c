import ApolloRecovery
import Foundation
import Observation

/// "Move to a new phone". The archive and its key exist only from the user's credential until she
/// leaves the screen.
@available(iOS 17, macOS 14, *)
@MainActor @Observable
final class MoveOutModel {
    private let service: RecoveryService
    @ObservationIgnored private var key: MoveKey?
    /// Tells an export that its screen was left while it ran.
    @ObservationIgnored private var visit: Int = 0

    private(set) var archive: URL?
    /// Also the content of the QR code.
    private(set) var keyText: String?
    private(set) var problem: String?

    let banner: Row = Row(
        title: localized("move.takeEverythingWithYou"),
        detail: localized("move.vaultsContactsBackupPieces"),
        symbol: .move)

    init(_ service: RecoveryService) {
        self.service = service
    }

    var steps: String {
        // With other servers on, the new phone may use any.
        let server: String? =
            service.platform.host.asksForServer && service.hasServer
                && service.snapshot?.status.servers.allowsOthers == false
            ? localized("move.enterServerThereToken", service.server) : nil
        return sentences(
            localized("move.sendFileNewPhone"), server,
            localized("move.stayScreenUntilDone"))
    }

    /// Makes the archive if there is none, and shows its key.
    func start() async {
        let started: Int = visit
        problem = nil
        switch await service.platform.authenticator.authenticate(reason: localized("common.moveToANewPhone"))
        {
        case .confirmed: break
        case .noPasscode:
            problem = localized("move.setAPasscodeFirst")
            return
        case .notConfirmed: return
        }
        if archive == nil { await export(during: started) }
        if visit == started { keyText = key?.expose() }
    }

    /// The key is kept, since the screen may lock while the user is busy with the other phone.
    func hideKey() {
        keyText = nil
    }

    func finish() {
        visit += 1
        if let archive { DeviceFiles.removeArchive(archive) }
        (archive, key, keyText, problem) = (nil, nil, nil, nil)
    }

    private func export(during started: Int) async {
        do {
            let file: URL = try await service.files.newArchiveFile()
            defer { if archive != file { DeviceFiles.removeArchive(file) } }
            let fresh: MoveKey = try await service.openDevice().exportArchive(to: file)
            if visit == started && archive == nil { (archive, key) = (file, fresh) }
        } catch {
            problem = explanation(of: error)
        }
    }
}
