import ApolloRecovery
import Foundation
import StandInServers
import XCTest

@testable import ApolloRecoveryUI

@available(iOS 17, macOS 14, *)
private func server(_ name: String) -> String { "https://\(name.lowercased()).invalid" }

/// Each phone has a real `NtfyCarrier`, and a server of its own.
@available(iOS 17, macOS 14, *)
final class OwnServerTests: XCTestCase, @unchecked Sendable {
    private let internet = Internet()

    @MainActor private func pair() async throws -> (town: Town, alice: Phone, ben: Phone) {
        let town = Town(internet)
        let alice = await town.phone("Alice", server: server("Alice"))
        let ben = await town.phone("Ben", server: server("Ben"))
        try await alice.scan(ben)
        try await ben.scan(alice)
        await town.settle()
        return (town, alice, ben)
    }

    /// Unlike a broken connection, this is not tried again after a pause.
    private func kill(_ name: String) { internet.set(server(name), .answering(status: 404)) }

    @MainActor private func setting(_ title: String, of phone: Phone) throws -> Page {
        try phone.page(at: SettingsModel(phone.app)?.rows.first { $0.title == title }?.route)
    }

    @MainActor func testANewDeviceHasTheRecommendedSettingsAndItsAddressBeforeAnySync() async throws {
        let phone = Town(internet).launch()
        try await phone.app.service.setUp(name: "Alice", server: server("Alice"), token: nil)
        // This opens the device, and starts no sync.
        _ = try await phone.apollo.exportArchive(to: phone.system.home.appending(path: "archive"))
        XCTAssertEqual(phone.system.carriers.all, [])
        let screen = try XCTUnwrap(CardModel(phone.app))
        for text in [screen.invitation, screen.message, ReconnectModel(phone.app).invitation] {
            XCTAssertEqual(try parseCard(link: text).server, server("Alice"))
        }
        XCTAssertEqual(
            SettingsModel(phone.app)?.rows.map(\.detail).prefix(3), [server("Alice"), "On", "3 days"])
        XCTAssert(SetupModel(phone.app).serverHelp.hasPrefix("Any ntfy server"))
        XCTAssertFalse(phone.app.moveOut.steps.contains("server"))
    }

    @MainActor func testAnExistingDeviceKeepsItsSettings() async throws {
        let (system, key) = (System(), try generateStoreKey())
        (system.key, _) = (key, try system.folder())
        try await ApolloDevice.create(at: system.store, storeKey: key, name: "Alice").close()
        let phone = Town(internet).launch(on: system)
        await phone.app.service.enterForeground()
        try await phone.app.service.setServer(server("Alice"))
        XCTAssertEqual(
            SettingsModel(phone.app)?.rows.map(\.detail).prefix(3),
            [server("Alice"), "Off", "Leave it to each contact"])
        XCTAssertEqual(phone.invitation, phone.link)
        XCTAssert(SetupModel(phone.app).serverHelp.contains("Allow other servers"))
        XCTAssert(phone.app.moveOut.steps.contains(server("Alice")))
    }

    @MainActor func testTheAppsOwnCarrierHasNoServerSettings() async throws {
        let (town, system) = (Town(), System())
        system.server = .carrier(MemoryCarrier())
        let alice = await town.phone("Alice", on: system)
        try await alice.scan(await town.phone("Ben"))
        XCTAssertEqual(SettingsModel(alice.app)?.rows.map(\.title), ["Time to object", "Syncing"])
        XCTAssertEqual(alice.invitation, alice.link)
        XCTAssertEqual(try alice.page(of: "Ben").serverRows, [])
        let trouble = ServerTrouble(
            server: server("Ben"), problem: .otherServersOff, contacts: [], since: nil, holdsWarning: false)
        let row = alice.app.snapshot?.row(
            for: AttentionItem(.unreached(trouble: trouble), [.allowOtherServers]))
        XCTAssertEqual(row?.route, .page(.delivery))
    }

    @MainActor func testAHelperOnAnotherServerGetsTheAddressOrIsToldOfItsDamage() async throws {
        let town = Town(internet)
        let (alice, ben) = (await town.phone("Alice", server: server("Alice")), town.launch())
        await ben.app.service.enterForeground()
        let cut = String(alice.invitation.dropLast(3))
        ben.app.open(link: cut)
        XCTAssertEqual(HelpModel(ben.app, card: try XCTUnwrap(ben.app.invitation)).damage, .damagedInvitation)
        ben.apollo.presenter.embeddedAppeared()
        ben.apollo.presenter.open(try XCTUnwrap(URL(string: alice.invitation)))
        let help = HelpModel(ben.app, card: try XCTUnwrap(ben.app.invitation))
        XCTAssertNil(help.damage)
        (help.setup.name, help.setup.server) = ("Ben", server("Ben"))
        await help.accept(isRecovering: false)
        XCTAssertEqual(ben.app.path, [])
        XCTAssertEqual(
            try ben.page(of: "Alice").serverRows.map(\.title),
            ["Their server", "They may be on another server"])
        town.online.append(ben)
        await town.settle()

        // His request has told her phone where he reads.
        guard case .link(let link) = alice.attention.first?.route else { return XCTFail("he has not asked") }
        await LinkModel(alice.app, link: link).addAsNew()
        await town.settle()
        XCTAssertEqual(try alice.page(of: "Ben").serverRows.map(\.detail), [server("Ben")])
        XCTAssertEqual(try ben.page(of: "Alice").serverRows.map(\.detail), [server("Alice")])
        ben.app.open(link: cut)
        guard case .link(let shown) = ben.app.path.last else { return XCTFail("the card is not shown") }
        XCTAssertEqual(LinkModel(ben.app, link: shown).damage, .damagedInvitation)
    }

    @MainActor func testTwoPhonesFindEachOtherAfterBothServersHaveDied() async throws {
        let (town, alice, ben) = try await pair()
        let known = await alice.open(ben)
        XCTAssertEqual(known.relocations.count, 0)
        for (phone, name) in [(alice, "Alice"), (ben, "Ben")] {
            kill(name)
            try await phone.app.service.setServer(server(name + "2"))
        }
        await town.settle()
        let row = try XCTUnwrap(alice.information.first { $0.title == "Your messages don’t reach Ben" })
        XCTAssert(row.detail.hasPrefix("\(server("Ben")) doesn’t answer"))
        XCTAssertEqual(
            try alice.page(at: row.route).choices.map(\.title),
            ["Scan or paste a new invitation", "Get in touch with Ben"])
        XCTAssertEqual(try alice.page(of: "Ben").serverRows.map(\.route), [nil, .contacts])

        let screen = await alice.open(ben)
        await town.settle()
        XCTAssertEqual(
            try alice.page(of: "Ben").serverRows[0].detail, server("Ben"), "she has not said so yet")
        try await screen.relocations.choose("Look for Ben on \(server("Ben2"))")
        await town.settle()
        XCTAssertEqual(try alice.page(of: "Ben").serverRows.map(\.detail), [server("Ben2")])
        XCTAssertEqual(try ben.page(of: "Alice").serverRows.map(\.detail), [server("Alice2")])
    }

    @MainActor func testOtherServersGoOffOnlyAfterAWarningAndTheItemLeadsBack() async throws {
        let (town, alice, _) = try await pair()
        let off = try setting("Other servers", of: alice).choices
        XCTAssertEqual(off.map { $0.warning?.contains("not even an objection") }, [true])
        try await off.choose("Use only my own server")
        await town.settle()
        XCTAssertEqual(alice.attention.map(\.title), ["Your messages don’t reach Ben"])
        XCTAssertEqual(alice.system.notifications, ["Your messages don’t reach some of your contacts"])
        let page = try alice.page(at: alice.attention.first?.route)
        XCTAssert(page.banner.detail.contains("network address"))
        try await page.choices.choose("Allow other servers")
        await town.settle()
        XCTAssertEqual(alice.attention, [])
    }

    @MainActor func testEveryWaitThatIsOfferedIsTakenAndShownWithARequest() async throws {
        let (town, alice, ben) = try await pair()
        for title in ["Leave it to each contact", "2 days", "3 days", "7 days", "14 days"] {
            try await setting("Time to object", of: alice).choices.choose(title)
            XCTAssertEqual(try setting("Time to object", of: alice).banner.title, title)
        }
        await town.settle()
        let request = try await ben.request(from: town.phone("Alice", server: server("new")))
        XCTAssert(request.callHelp.hasSuffix("Their old phone then has 14 days to object."))
    }

    @MainActor func testADeadServerStartsNoWaitAndAMeetingWorksEvenWithoutACamera() async throws {
        let (town, alice, ben) = try await pair()
        await town.lose(alice)
        await town.lose(ben)
        kill("Alice")
        ben.system.options.usesCamera = false
        let (holder, new) = (town.launch(on: ben.system), await town.phone("Alice", server: server("new")))
        await holder.app.service.enterForeground()
        town.online.append(holder)
        let request = try await holder.request(from: new)
        await town.settle()
        XCTAssertEqual(request.banners.map(\.title), ["A call won’t do for now"])
        XCTAssertFalse(request.isSuspect)
        let digits = try XCTUnwrap(new.page(of: "Ben").safetyCode)
        await request.callAndApprove(typing: digits)
        await town.settle()
        let row = try XCTUnwrap(holder.attention.first { $0.title == "The new phone of Alice is held up" })
        XCTAssert(row.detail.contains(server("Alice")) && row.detail.hasSuffix("face to face still works."))
        XCTAssertEqual(request.banners.map(\.detail), [row.detail])
        XCTAssert(
            holder.system.notifications.contains(
                "A contact’s recovery can’t go on by phone. A meeting still works"))
        try await holder.page(at: row.route).choices.choose("Approve in person")
        XCTAssertEqual(holder.app.path.last, .request(cardId: new.cardId))
        (request.isTogether, request.code) = (true, digits)
        await request.approveInPerson()
        await town.settle()
        XCTAssertGreaterThan(new.packetsReturned, 0)
    }

    @MainActor func testAScanAtAMeetingBringsTheAddressThatTheLinkLacked() async throws {
        let (town, _, ben) = try await pair()
        let new = await town.phone("Alice", server: server("new"))
        let screen = LinkModel(ben.app, link: new.link)
        await screen.load()
        await screen.link(to: try XCTUnwrap(screen.likelyOwner))
        try await ben.shownRequest().meetAndApprove(new)
        await town.settle()
        XCTAssertEqual(new.attention.map(\.title), ["“Ben” wants to connect"])
    }

    @MainActor func testAWaitOutlastsAChangeOfServerUntilADeadFormerOneIsGivenUp() async throws {
        let (town, _, ben) = try await pair()
        let new = await town.phone("Alice", server: server("new"))
        try await ben.request(from: new).callAndApprove(typing: new.page(of: "Ben").safetyCode)
        await town.settle()
        let waiting = RequestState.waiting(until: town.clock.now + 3 * 86_400)
        town.clock.advance(hours: 1)
        try await ben.app.service.setServer(server("Ben2"))
        await town.settle()
        XCTAssertEqual(ben.app.snapshot?.request(new.cardId)?.state, waiting)
        kill("Ben")
        town.clock.advance(hours: 72)
        await town.settle()
        XCTAssertEqual(new.packetsReturned, 0)
        let former = try setting("Former servers", of: ben)
        XCTAssertEqual(former.rows.map(\.title), [server("Ben")])
        let row = try XCTUnwrap(ben.attention.first { $0.title.hasPrefix("A contact’s recovery waits") })
        let offered = try former.choices + ben.page(at: row.route).choices.prefix(1)
        XCTAssertEqual(offered.map { $0.warning?.contains("starts over") }, [true, true])
        try await former.choices.choose("Give up \(server("Ben"))")
        XCTAssertNil(Page.about(.formerServers, in: ben.app))
        await town.settle()
        XCTAssertEqual(new.packetsReturned, 0)
        town.clock.advance(hours: 73)
        await town.settle()
        XCTAssertGreaterThan(new.packetsReturned, 0)
    }

    @MainActor func testEachProblemHasItsOwnWordsAndNoNoticeNamesAnyone() async throws {
        let (_, alice, _) = try await pair()
        let (address, ben) = ("https://a.invalid/%2$@*b*", try alice.id(of: "Ben"))
        let problems: [ServerProblem] = [
            .otherServersOff, .addressRefused, .unreachable, .closed, .busy, .givenUp,
        ]
        let kinds: [AttentionKind] =
            problems.flatMap { problem -> [AttentionKind] in
                let trouble = ServerTrouble(
                    server: address, problem: problem, contacts: [ben], since: nil,
                    holdsWarning: problem == .busy)
                return [.unreached(trouble: trouble), .waitCannotStart(cardId: "", trouble: trouble)]
            } + [true, false].map { .formerServerUnread(server: address, holdsWait: $0) }
        let items = kinds.map { AttentionItem($0, [.sync]) }
        let rows = try items.map(XCTUnwrap(alice.app.snapshot).words)
        XCTAssertEqual(Set(rows).count, kinds.count)
        XCTAssertEqual(rows.filter { !$0.detail.contains(address) }, [])
        XCTAssertEqual(items.map(\.notice.title).filter { $0.contains("Ben") || $0.contains("invalid") }, [])
    }

    @MainActor func testAnUntrustedCertificateIsNamed() async throws {
        let alice = await Town(internet).phone("Alice", server: server("Alice"))
        internet.set(server("Alice"), .broken(.serverCertificateHasUnknownRoot))
        await alice.app.service.sync()
        XCTAssertEqual(alice.attention.first?.title, "The server’s certificate isn’t trusted")
        internet.set(server("Alice"), .working)
        await alice.app.service.sync()
        XCTAssertEqual(alice.attention, [])
    }

    @MainActor func testAClaimIsPostedWhileAContactsServerKeepsTheSyncGoing() async throws {
        let (town, alice, ben) = try await pair()
        await town.lose(alice)
        _ = try await ben.request(from: town.phone("Alice", server: server("thief")))
        await town.settle()
        internet.set(server("Ben"), .hanging)
        let syncing = Task { await alice.apollo.sync() }
        try await eventually { alice.system.notifications == ["Someone claims to be you"] }
        XCTAssertGreaterThan(internet.openRequests, 0)
        syncing.cancel()
        await syncing.value
    }

    @MainActor func testABackgroundSyncGoesOnUntilItIsFinished() async throws {
        let town = Town(internet)
        let alice = await town.phone("Alice", server: server("Alice"))
        await town.lose(alice)
        let names = (0..<14).map { "Slow\($0)" }
        let device = try await ApolloDevice.open(
            at: alice.system.store, storeKey: XCTUnwrap(alice.system.key),
            clock: { [clock = town.clock] in clock.now })
        for name in names {
            let friend = await town.phone(name, server: server(name))
            try await device.addContact(NewContact(name: name, cardLink: friend.invitation))
            await town.lose(friend)
        }
        await device.close()
        internet.onRequest { [clock = town.clock] in if $0.isSend { clock.advance(hours: 0.02) } }
        await alice.apollo.sync()
        let reached = Set(internet.requests.filter(\.isSend).map(\.server))
        XCTAssertEqual(names.filter { !reached.contains(server($0)) }, [])
    }
}
