import ApolloRecovery
import Observation

/// A new phone asks for a contact's packets. The user approves it by typing the code that it shows, or by
/// scanning it. This screen never has a code to show, so she cannot be talked into reading one out.
@available(iOS 17, macOS 14, *)
@MainActor @Observable
final class RequestModel {
    private let app: AppModel
    private let cardId: String
    private var lacksCamera: Bool = false

    var code: String = ""
    /// She says that she made the call herself, and is sure who answered.
    var hasCalled: Bool = false
    /// She says that the person is in the room. A card can also be scanned from a picture or a video call.
    var isTogether: Bool = false
    private(set) var problem: String?

    init(_ app: AppModel, cardId: String) {
        self.app = app
        self.cardId = cardId
    }

    private var request: ContactRequest? { app.snapshot?.request(cardId) }

    /// Nil once the request has been answered.
    var title: String? {
        request.map { _ in
            isSuspect ? localized("request.isIt", name) : localized("request.helpGetTheirKeysBack", name)
        }
    }

    /// Only an objection or another name is a cause for alarm. The safe answers then come first.
    var isSuspect: Bool { banners.contains(where: \.isAlarming) }

    private var name: String { app.snapshot?.name(of: request?.contact) ?? "" }

    /// What she must know before anything else.
    var banners: [Row] {
        [request?.standing(name: name), releases?.isAlarming == true ? releases : nil].compactMap { $0 }
    }

    var introduction: String {
        localized("request.firstMakeSureItsThem")
    }

    /// Whose packets an approval sends.
    var releases: Row? { request?.releasesRow(name: name) }

    /// The safe answers. A card that was approved already can only be dropped.
    var refusals: [Choice] {
        guard let request, request.isApproved, let contact = request.contact else {
            return [
                Choice(title: AttentionAction.refuse.title) { await self.refuse() },
                Choice(title: AttentionAction.report.title) { await self.report() },
            ] + makingRoom
        }
        let warning: String =
            localized("request.forgettingWarning", name)
        return [
            Choice(title: localized("common.forgetThisPhone"), warning: warning) { [app, cardId] in
                await app.actAndGoBack { try await $0.dropDevice(cardId: cardId, of: contact) }
            }
        ]
    }

    private var makingRoom: [Choice] {
        guard request?.state == .needsRoom, let contact = request?.contact else { return [] }
        return [
            Choice(title: AttentionAction.dropDevice.title) { [app] in app.path.append(.contact(id: contact))
            }
        ]
    }

    var offersCall: Bool { request?.state == .unconfirmed }

    var call: CallOffer? {
        let number: String? =
            app.snapshot?.call(about: cardId)?.number ?? app.snapshot?.contact(request?.contact)?.number
        return number.flatMap { CallOffer(name: name, number: $0) }
    }

    var calledLabel: String {
        localized("request.called", name)
    }

    var codeLabel: String {
        if case .shortCode = request?.codeEntry {
            localized("request.sixDigitsPhone")
        } else {
            localized("request.fortyDigitsSafetyCode")
        }
    }

    var callHelp: String {
        sentences(
            request?.codeEntry == .locked ? localized("request.threeWrongCodesTyped") : nil,
            localized("request.readOutCodePhone"), request?.waitInWords)
    }

    var canApproveByCode: Bool { offersCall && hasCalled && !code.isBlank }

    func approveByCode() async {
        guard canApproveByCode,
            let check = await app.act({ [code] in try await $0.approve(cardId: cardId, code: code) })
        else { return }
        problem = check.problem
        // A second tap must not spend another try on the same digits. Forty are kept, for correcting.
        if check != .wrongLongCode && check != .malformed { code = "" }
    }

    /// It takes a scan, and so an app that has opted into the camera, unless it ``takesDigitsAtMeeting``.
    var offersMeeting: Bool {
        takesDigitsAtMeeting || (app.host.canUseCamera && request.map { $0.state != .needsRoom } == true)
    }

    /// Digits can be dictated from anywhere, so they stand in for a camera only where a call no longer helps.
    var takesDigitsAtMeeting: Bool {
        (request?.state == .objected || request?.noticeTrouble != nil) && !app.host.canUseCamera
    }

    private var hasRightDigits: Bool {
        takesDigitsAtMeeting
            && code.compactMap(\.wholeNumberValue) == request?.safetyCode.compactMap(\.wholeNumberValue)
    }

    var togetherLabel: String { localized("request.together", name) }

    var wasScanned: Bool { app.scannedCard?.id == cardId }

    var cameraChoices: [Choice] {
        guard lacksCamera && !wasScanned else { return [] }
        return [
            Choice(title: localized("request.allowTheCameraInSettings")) { [app] in
                await app.service.platform.settings.open(.app)
            }
        ]
    }

    var meetingHelp: String {
        sentences(
            takesDigitsAtMeeting ? localized("request.copyDigits") : nil,
            localized("request.backupPiecesThenGo"))
    }

    func scanned(_ text: String) {
        guard let card = try? parseCard(link: text), card.id == cardId else {
            (app.scannedCard, problem) = (nil, localized("request.otherCardScanned", name))
            return
        }
        (app.scannedCard, problem) = (card, card.hasDamagedServer ? Row.damagedInvitation.detail : nil)
    }

    func cameraFailed() {
        lacksCamera = true
    }

    var canApproveInPerson: Bool { offersMeeting && isTogether && (wasScanned || hasRightDigits) }

    func approveInPerson() async {
        guard canApproveInPerson else { return }
        await app.actAndGoBack {
            // The card may have been linked without its address.
            if wasScanned, let invitation = app.scannedCard?.invitation, let contact = request?.contact {
                try await $0.linkCard(invitation, to: contact)
            }
            try await $0.approve(cardId: cardId, .inPerson)
        }
    }

    func refuse() async {
        await app.actAndGoBack { try await $0.refuse(cardId: cardId) }
    }

    func report() async {
        await app.attemptAndGoBack {
            try await app.service.sendWarning { [cardId] in try await $0.report(cardId: cardId) }
        }
    }
}
