import ApolloRecovery
import XCTest

@testable import ApolloRecoveryUI

@available(iOS 17, macOS 14, *)
final class ReconnectTests: XCTestCase, @unchecked Sendable {
    @MainActor func testANewPhoneOpensOnWhomToCallUntilItIsToldNotTo() async throws {
        let town = Town()
        let (new, mum) = (await town.phone("Alice"), await town.phone("Mum"))
        new.system.book = [
            Person(reference: "1", name: "Aaron"),
            Person(reference: "2", name: "Mum", numbers: ["079 111 11 11"], relatives: [("Alice", .family)]),
        ]
        XCTAssert(new.app.isNewPhone)
        let screen = await new.reconnecting()
        XCTAssertEqual(screen.banner?.title, "Lost a phone? Reconnect with your people")
        XCTAssertEqual(screen.people.count, 0)
        await screen.allowContacts()
        XCTAssertEqual(
            screen.people.map { "\($0.row.title): \($0.row.detail)" },
            ["Mum: Family", "Aaron: In your contacts"])
        XCTAssertEqual(screen.people.map(\.callLink?.absoluteString), ["tel:0791111111", nil])
        XCTAssert(screen.people[0].needsCard && screen.people[0].standing.hasPrefix("Not asked yet"))

        // Mum pastes the invitation, and her card comes back by itself.
        mum.app.open(link: screen.invitation)
        XCTAssertEqual(mum.app.path, [.link(new.invitation)])
        try await mum.scan(new)
        await town.settle()
        XCTAssertEqual(screen.groups.flatMap(\.rows).map(\.route), [.link(mum.link)])
        let revision = screen.revision
        try await new.scan(mum, as: "Mum")
        await town.settle()
        XCTAssertNotEqual(screen.revision, revision)
        await screen.reorder()
        XCTAssertEqual(screen.people.map(\.row.title), ["Aaron", "Mum"], "she never knew an old phone")
        XCTAssert(screen.people[1].standing.hasPrefix("Connected, but nothing came back"))

        await screen.finishing?.run()
        await town.lose(new)
        let relaunched = town.launch(on: new.system)
        await relaunched.app.service.enterForeground()
        XCTAssertFalse(relaunched.app.isNewPhone)
        XCTAssert(relaunched.home.groups.flatMap(\.rows).contains { $0.route == .reconnect })
    }

    @MainActor func testPartOfAVaultPromisesNothing() async throws {
        let town = Town()
        let alice = await town.phone("Alice")
        let friends = try await town.friends(of: alice, ["Ben", "Chiara", "Dev", "Elif", "Femi", "Greta"])
        await alice.addVault()
        let trustees = await alice.trustees()
        for other in trustees.others { trustees[isTrustee: other.id] = true }
        trustees.threshold = 100
        await trustees.save()
        await town.settle()
        await town.lose(alice)

        let new = await town.phone("Alice")
        let screen = await new.reconnecting()
        for friend in friends where new.app.snapshot?.status.recovery.partOpened == false {
            town.online = [new, friend]
            try await friend.request(from: new).meetAndApprove(new)
            await town.settle()
        }
        await screen.reorder()
        XCTAssertEqual(screen.banner?.title, "Part of a vault may have opened")
        XCTAssertEqual(screen.banner?.detail.contains("no promise"), true)
        XCTAssert(new.system.notifications.contains("Part of a vault may have opened. Keep reconnecting"))
        XCTAssertEqual(new.app.snapshot?.status.found, [])
    }

    func testAHintIsGivenAsTheFirstReason() {
        let hinted = Reconnection(
            contact: nil, name: "Ben", number: "", priority: .hinted, reasons: [.favourite], standing: .noCard
        )
        XCTAssertEqual(hinted.reasonInWords, "An old backup names them · Favourite")
    }

    func testACallLinkHoldsOnlyTheNumber() {
        let links = ["+81 ９０-１２３４-５６７８", "(212) 555-0123 ext. 45", "", "a@example.org"].map(callLink)
        XCTAssertEqual(links.map { $0?.absoluteString }, ["tel:+819012345678", "tel:2125550123", nil, nil])
        XCTAssertNil(callLink(for: "**21*+41791111111#")?.absoluteString.first { "*#%".contains($0) })
    }
}
