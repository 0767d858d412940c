import ApolloRecovery
import Foundation
import XCTest

@testable import ApolloRecoveryUI

@available(iOS 17, macOS 14, *)
extension AttentionItem {
    /// For an item that takes months, or an old app, to come about.
    init(_ kind: AttentionKind, _ actions: [AttentionAction]) {
        self.init(
            id: "given", kind: kind, urgency: .high, needsUser: true, actions: actions, directActions: [],
            notifies: true, text: "The library’s text.", subjects: ["Ben"])
    }
}

@available(iOS 17, macOS 14, *)
final class AttentionTests: XCTestCase, @unchecked Sendable {
    @MainActor func testLostVaultsAreShownAndCanBeGivenUp() async throws {
        let town = Town()
        let (alice, _) = try await town.backedUp()
        // The vaults, and their spare copy.
        try await town.damage(alice, rows: [([8, 0, 1, 8, 8, 0], [2]), ([8, 0, 2, 8, 8, 0], [0, 130])])
        await town.settle()
        XCTAssertEqual(alice.home.banner.title, "Your vaults were damaged")
        XCTAssertFalse(alice.app.isNewPhone)
        XCTAssertEqual(alice.attention.first?.title, "Get your vaults back")
        XCTAssertEqual(
            alice.system.notifications,
            ["Damage has cost this phone its vaults"])
        let page = try alice.page(at: alice.attention.first?.route)
        XCTAssert(page.rows.contains { $0.detail.hasSuffix(reconnectionSteps) })
        try await page.choices.choose("Go on without the lost vaults")
        XCTAssertEqual(alice.home.banner.title, "Nothing to back up yet")
    }

    @MainActor func testARequestForAnotherNamesPacketsIsShownEvenOnceApproved() async throws {
        let town = Town()
        let (ben, alice, mallory) = (
            await town.phone("Ben"), await town.phone("Alice"), await town.phone("Mallory")
        )
        await ben.app.act { try await $0.addContact(NewContact(name: "Mallory", cardLink: alice.link)) }
        try await ben.scan(mallory, as: "Mallory")
        let warning = Row(
            title: "Is this really Mallory?", detail: "A new phone asks for the backup pieces of “Alice”",
            symbol: .warning,
            route: .request(cardId: mallory.cardId))
        XCTAssertEqual(ben.attention, [warning])
        await ben.app.act { try await $0.approve(cardId: mallory.cardId, .remote) }
        await ben.app.service.sync()
        XCTAssertEqual(ben.attention, [warning])
        XCTAssertEqual(
            ben.system.notifications, ["A new phone would get pieces of someone else’s backup"])
    }

    @MainActor func testStrangersAreOneRowAndAreRefusedAtOnce() async throws {
        let town = Town()
        let ben = await town.phone("Ben")
        for number in 1...4 { try await town.phone("Stranger \(number)").scan(ben) }
        await town.settle()
        XCTAssertEqual(ben.attention.map(\.title), ["4 unknown phones want to connect"])
        XCTAssertEqual(ben.system.notifications, [])
        let page = try ben.page(at: ben.attention.first?.route)
        try await page.choices.choose("Look at each one")
        XCTAssertEqual(
            try ben.page(at: ben.app.path.last).rows.map(\.title).sorted(),
            (1...4).map { "“Stranger \($0)” wants to connect" })
        try await page.choices.choose("Refuse")
        XCTAssertEqual(ben.app.snapshot?.status.requests, [])
    }

    @MainActor func testItemsShareANotificationThatIsRetriedAndOutlastsAllButTheLast() async throws {
        let town = Town()
        let ben = await town.phone("Ben")
        _ = try await town.friends(of: ben, ["Alice", "Carl"])
        ben.system.restricted = [.notificationsOff]
        let phones = [await town.phone("Alice"), await town.phone("Carl")]
        for phone in phones { try await phone.scan(ben) }
        await town.settle()
        await town.lose(ben)
        XCTAssertEqual(ben.system.posts, 0)

        ben.system.restricted = []
        for _ in 0..<2 { await ben.app.service.syncInBackground() }
        XCTAssertEqual([ben.system.posts, ben.system.notifications.count], [2, 1])
        for (phone, left) in zip(phones, [1, 0]) {
            let relaunched = town.launch(on: ben.system)
            await relaunched.app.service.enterForeground()
            await relaunched.open(phone).ignore()
            await town.lose(relaunched)
            await relaunched.app.service.syncInBackground()
            XCTAssertEqual(ben.system.notifications.count, left)
        }
        XCTAssertEqual(ben.system.posts, 2)
    }

    @MainActor func testAWaitThatAnotherServerHoldsUpCanStartOver() async throws {
        let town = Town()
        let alice = await town.phone("Alice")
        let ben = try await town.friends(of: alice, ["Ben"])[0]
        // Otherwise his phone would go on reading the first server.
        for phone in [alice, ben] { await phone.app.act { try await $0.setOtherServers(allowed: false) } }
        await town.settle()
        await town.lose(alice)
        let new = await town.phone("Alice")
        try await ben.request(from: new).callAndApprove(typing: new.page(of: "Ben").safetyCode)
        await town.settle()
        await ben.app.service.leaveForeground()
        try await ben.app.service.files.saveServer("https://other.invalid")
        town.clock.advance(hours: 73)
        await ben.app.service.enterForeground()
        await town.settle()
        XCTAssertEqual(new.packetsReturned, 0)
        // Her new phone has stated the server that he has left.
        XCTAssertEqual(
            ben.attention.map(\.title),
            ["The new phone of Alice is held up", "Your messages don’t reach Alice"])
        let page = try ben.page(at: ben.attention.first?.route)
        XCTAssertEqual(page.choices.map(\.title), ["Sync now", "Start the wait over"])
        try await page.choices.choose("Start the wait over")
        await town.settle()
        town.clock.advance(hours: 73)
        await town.settle()
        XCTAssertGreaterThan(new.packetsReturned, 0)
    }

    @MainActor func testOverdueTrusteesAreNamedAndLeadToEachOfThem() async throws {
        let town = Town()
        let (alice, friends) = try await town.backedUp()
        await town.lose(friends[0])
        for _ in 0..<7 {
            town.clock.advance(hours: 7 * 24)
            await town.settle()
        }
        XCTAssertEqual(alice.home.banner.title, "Backup not confirmed lately")
        let page = try alice.page(at: alice.attention.first?.route)
        XCTAssertEqual(
            [page.banner.title, page.banner.detail],
            ["Trustees whom you need have not answered for two weeks", "Ben"])
        alice.app.path = []
        for choice in page.choices { await choice.run() }
        XCTAssertEqual(page.choices.map(\.title), ["Get in touch with Ben", "Choose trustees"])
        XCTAssertEqual(alice.app.path, [.contact(id: try alice.id(of: "Ben")), .trustees])
    }
}
