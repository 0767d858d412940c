import ApolloRecovery
import XCTest

@testable import ApolloRecoveryUI

@available(iOS 17, macOS 14, *)
final class RequestTests: XCTestCase, @unchecked Sendable {
    private static let newPhone = "A contact may have a new phone. Call them on a number that you have"

    @MainActor func testARemoteApprovalNeedsTheCodeAndReleasesAfterTheWait() async throws {
        let town = Town()
        let (alice, friends) = try await town.backedUp()
        await town.lose(alice)
        let new = await town.phone("Alice")
        let request = try await friends[0].request(from: new)
        XCTAssertEqual(friends[0].attention.map(\.title), ["Is this really Alice?"])
        XCTAssertEqual(
            request.releases, Row(title: "Approving sends the backup pieces of “Alice”", symbol: .key))
        XCTAssertEqual(request.codeLabel, "The forty digits of their safety code", "the exchange is not done")
        await town.settle()
        XCTAssertEqual(request.codeLabel, "The six digits on their phone")
        let screen = await new.reconnecting()
        let code = try XCTUnwrap(screen.people.first?.callCode)
        XCTAssertEqual(try new.page(of: "Ben").callCode, code)
        XCTAssertNil(try friends[0].page(of: "Alice").callCode)
        XCTAssertNotEqual(try friends[0].page(of: "Alice").safetyCode, try new.page(of: "Ben").safetyCode)

        (request.code, request.isTogether) = (code, true)
        await request.approveInPerson()
        await request.approveByCode()
        XCTAssert(request.offersCall, "she has not called")
        XCTAssertEqual(request.title, "Help Alice get their keys back")
        XCTAssertEqual(request.banners, [], "nothing is red without a cause")
        await request.callAndApprove(typing: code)
        XCTAssertNil(request.problem)
        await town.settle()
        XCTAssert(request.banners[0].detail.hasPrefix("Their old phone can object until"))
        XCTAssertEqual(friends[0].information.map(\.title), ["You approved the new phone of Alice"])
        XCTAssert(screen.people[0].standing.hasPrefix("Approved. Their phone sends its backup pieces after"))
        XCTAssertEqual(screen.banner?.detail.hasPrefix("1 has approved, and must still wait."), true)
        XCTAssertNil(screen.people[0].callCode)
        XCTAssertEqual(new.packetsReturned, 0)
        town.clock.advance(hours: 73)
        await town.settle()
        await screen.reorder()
        XCTAssertNil(request.title)
        XCTAssertEqual(screen.people.map(\.row.title), [])
        XCTAssertEqual(screen.answered?.rows.map(\.title), ["Ben"])
    }

    @MainActor private func claim(in town: Town) async throws -> (
        ben: Phone, new: Phone, request: RequestModel
    ) {
        let alice = await town.phone("Alice")
        let ben = try await town.friends(of: alice, ["Ben"])[0]
        await town.lose(alice)
        let new = await town.phone("Alice")
        let request = try await ben.request(from: new)
        await town.settle()
        return (ben, new, request)
    }

    @MainActor func testAfterThreeWrongCodesOnlyTheLongOneIsTaken() async throws {
        let (_, new, request) = try await claim(in: Town())
        let page = try new.page(of: "Ben")
        let wrong = page.callCode == "000 000" ? "000001" : "000000"
        await request.callAndApprove(typing: "12345")
        XCTAssertEqual(request.problem, "A code has six digits, or forty.")
        for ending in ["2 tries left.", "1 try left.", "ask for the forty digits."] {
            await request.callAndApprove(typing: wrong)
            await request.approveByCode()
            XCTAssertEqual(request.problem?.hasSuffix(ending), true, request.problem ?? ending)
        }
        XCTAssert(request.callHelp.hasPrefix("Three wrong codes"))
        await request.callAndApprove(typing: page.callCode)
        XCTAssertEqual(request.problem?.hasPrefix("Six digits won’t do"), true)
        await request.callAndApprove(typing: String(repeating: "7", count: 40))
        XCTAssertEqual(request.problem?.hasPrefix("Those are not the digits"), true)
        XCTAssert(request.offersCall)
        await request.callAndApprove(typing: page.safetyCode)
        XCTAssertEqual(request.banners[0].title, "Approved")
    }

    @MainActor func testOnlyThisCardScannedInTheSameRoomNeedsNoCode() async throws {
        let (ben, new, request) = try await claim(in: Town())
        let longCode = try XCTUnwrap(new.page(of: "Ben").safetyCode)
        (request.isTogether, request.code) = (true, longCode)
        XCTAssertFalse(request.canApproveInPerson, "the card was pasted, and the camera works")
        request.scanned(ben.link)
        XCTAssertEqual(request.problem?.hasPrefix("That is not the card that asks"), true)
        XCTAssertFalse(request.canApproveInPerson)

        request.code = ""
        ben.app.open(scanned: new.link)
        XCTAssert(request.canApproveInPerson)
        request.isTogether = false
        XCTAssertFalse(request.canApproveInPerson, "it may have been a picture")
        (ben.app.path, request.isTogether) = ([], true)
        XCTAssertFalse(request.canApproveInPerson, "the scan is forgotten")

        request.cameraFailed()
        request.code = longCode.digits
        await request.approveInPerson()
        XCTAssertEqual(
            request.title, "Help Alice get their keys back", "digits can be dictated from anywhere")
        try await request.cameraChoices.choose("Allow the camera in Settings")
        XCTAssertEqual(ben.system.openedSettings, [.app])
        await request.meetAndApprove(new)
        XCTAssertNil(request.title)
    }

    @MainActor func testWithoutACameraDigitsMakeAMeetingOnlyAfterAnObjection() async throws {
        let town = Town()
        let (stolen, ben) = (await town.phone("Alice"), await town.phone("Ben", on: System.bare()))
        try await ben.scan(stolen)
        try await stolen.scan(ben)
        await town.settle()
        let new = await town.phone("Alice")
        let request = try await ben.request(from: new)
        await town.settle()
        let digits = try XCTUnwrap(new.page(of: "Ben").safetyCode)
        (request.isTogether, request.code) = (true, digits)
        XCTAssertFalse(request.canApproveInPerson)

        let cardId = try XCTUnwrap(new.app.card).id
        await stolen.app.act { try await $0.objectTo(cardId: cardId) }
        await town.settle()
        request.code = String(digits.dropLast())
        XCTAssertEqual(
            [request.offersCall, request.offersMeeting, request.canApproveInPerson], [false, true, false])
        request.code = digits
        await request.approveInPerson()
        await town.settle()
        XCTAssertNil(request.title)
    }

    @MainActor func testSomeoneCloseIsCalledOnTheNumberInTheAddressBook() async throws {
        let town = Town()
        let ben = await town.phone("Ben")
        ben.system.book = [
            Person(
                reference: "a", name: "Alice", numbers: ["+41 79 111 11 11"], relatives: [("Ben", .family)]),
            Person(reference: "c", name: "Carl", numbers: ["+41 79 222 22 22"]),
        ]
        await ContactsModel(ben.app).importAddressBook()
        _ = try await town.friends(of: ben, ["Alice", "Carl"], inBook: true)
        let carl = await town.phone("Carl")
        try await carl.scan(ben)
        await town.settle()
        XCTAssertEqual(ben.attention.map(\.title), ["“Carl” wants to connect"])
        XCTAssertEqual(ben.system.notifications, [Self.newPhone], "he is not close, but has a card")
        await ben.app.act { try await $0.refuse(cardId: carl.cardId) }

        let new = await town.phone("Alice")
        await town.lose(ben)
        try await new.scan(ben)
        await town.settle()
        await ben.app.service.syncInBackground()
        XCTAssertEqual(ben.system.notifications, [Self.newPhone])
        await ben.app.service.enterForeground()
        XCTAssertEqual(ben.attention.map(\.title), ["Call Alice on the number you already have"])
        let link = await ben.open(new)
        XCTAssertEqual(link.call?.link.absoluteString, "tel:+41791111111")
        await link.link(to: try XCTUnwrap(link.likelyOwner))
        let request = try ben.shownRequest()
        XCTAssertEqual(request.call, link.call)
        await request.refuse()
        await ben.app.service.sync()
        XCTAssertEqual(ben.system.notifications, [])
    }

    @MainActor func testRefusingAndReportingReleaseNothing() async throws {
        let town = Town()
        let (alice, friends) = try await town.backedUp()
        let impostor = await town.phone("Alice")
        try await friends[0].request(from: impostor).refuse()
        try await friends[1].request(from: impostor).report()
        town.clock.advance(hours: 48)
        await town.settle()
        XCTAssertEqual(friends.flatMap { $0.attention + $0.information }, [])
        XCTAssertEqual(impostor.packetsReturned, 0)
        let alert = try XCTUnwrap(AlertModel(alice.app, cardId: impostor.app.snapshot!.card.id))
        XCTAssert(alert.banner.detail.hasSuffix("Reported as an impostor by Chiara."), alert.banner.detail)
    }

    @MainActor func testAnObjectionHoldsARemoteApproval() async throws {
        let town = Town()
        let (alice, friends) = try await town.backedUp()
        let impostor = await town.phone("Alice")
        let request = try await friends[0].request(from: impostor)
        await request.callAndApprove(typing: try impostor.page(of: "Ben").safetyCode)
        await town.settle()
        XCTAssertEqual(alice.system.notifications.last, "Someone claims to be you")
        guard case .alert(let cardId) = alice.attention.first?.route else { return XCTFail("no alert") }
        try await AlertModel(alice.app, cardId: cardId)?.choices.choose("That is not me")
        await town.settle()
        town.clock.advance(hours: 48)
        await town.settle()
        XCTAssertEqual(request.banners[0].title, "Alice’s old phone says this is not them")
        XCTAssertEqual([request.offersCall, request.offersMeeting], [false, true])
        XCTAssert(request.isSuspect)
        XCTAssertEqual(impostor.packetsReturned, 0)

        let unlinked = ["Alice’s phone says this is not them"]
        let scanned = await friends[1].open(impostor)
        XCTAssertEqual(scanned.warnings.map(\.title), unlinked, "he has not approached her yet")
        try await impostor.scan(friends[1])
        await town.settle()
        XCTAssertEqual(friends[1].attention.map(\.detail), ["The phone of Alice says this is not them"])
        XCTAssertEqual(scanned.warnings.map(\.title), unlinked)
        try await AlertModel(alice.app, cardId: cardId)?.choices.choose("Put this alert away")
        XCTAssertEqual(alice.attention + alice.information, [])
        XCTAssertEqual(
            alice.home.groups.first { $0.title == "Earlier alerts" }?.rows.map(\.route),
            [.alert(cardId: cardId)])
    }

    @MainActor func testTheNewPhoneCanStartTheReconnection() async throws {
        let town = Town()
        let (ben, stranger) = (await town.phone("Ben"), await town.phone("Eve"))
        try await stranger.scan(ben)
        await town.settle()
        XCTAssertEqual(ben.system.notifications, [])
        XCTAssertEqual(ben.attention.map(\.route), [.link(stranger.link)])
        let screen = await ben.open(stranger)
        XCTAssert(screen.canIgnore)
        await screen.ignore()
        XCTAssertEqual(ben.attention, [])
    }

    @MainActor func testAMalformedLinkIsExplainedAndStoresNothing() async throws {
        let town = Town()
        let (alice, ben) = (await town.phone("Alice"), await town.phone("Ben"))
        let huge = "apollo://card/" + String(repeating: "A", count: 1_000_000)
        for link in ["", "apollo://card/", "https://example.org/%", String(ben.link.dropLast(3)), huge] {
            alice.app.open(link: link)
            guard case .link(let shown) = alice.app.path.last else { return XCTFail("the link is not shown") }
            let screen = LinkModel(alice.app, link: shown)
            XCTAssertEqual(screen.banner.title, "Can’t read this card")
            XCTAssertFalse(screen.isUsable)
            await screen.addAsNew()
        }
        XCTAssertEqual(LinkModel(alice.app, link: alice.link).banner.title, "This is your own card")
        XCTAssertEqual(alice.app.snapshot?.contacts, [])
    }
}
