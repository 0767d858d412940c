/// The user's own card, to show and to share.
@available(iOS 17, macOS 14, *)
@MainActor
struct CardModel {
    let name: String
    /// The content of the QR code.
    let invitation: String
    /// The invitation, in a few words that say what to do with it.
    let message: String

    init?(_ app: AppModel) {
        guard let snapshot = app.snapshot else { return nil }
        name = snapshot.card.name
        invitation = snapshot.status.servers.invitation
        message = snapshot.invitation
    }
}
