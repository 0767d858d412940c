import ApolloRecovery
import Foundation
import XCTest

@testable import ApolloRecoveryUI

/// What the guide's app does, through the public calls and the screens' models.
@available(iOS 17, macOS 14, *)
final class GuideAppTests: XCTestCase, @unchecked Sendable {
    @MainActor private func start(_ town: Town) async -> Phone {
        let phone = town.launch(on: .bare())
        await phone.app.service.enterForeground()
        town.online.append(phone)
        return phone
    }

    @MainActor private func turnOn(_ phone: Phone) async {
        let setup = SetupModel(phone.app)
        XCTAssertFalse(setup.asksForServer)
        setup.name = "Alice"
        await setup.turnOn()
    }

    @MainActor func testSheBacksUpFriendsApproveHerNewPhoneAndSheRecoversByLinksAlone() async throws {
        let town = Town()
        let alice = await start(town)
        XCTAssertEqual(HeadlineModel(alice.app).banner.title, "Key recovery is off")
        let backUp = try await alice.backUp("seed words")
        await turnOn(alice)
        try await backUp.choose("Back up")
        XCTAssertEqual(alice.app.path, [.trustees])

        var friends: [Phone] = []
        for name in ["Ben", "Chiara", "Dev"] {
            let friend = await start(town)
            friend.apollo.open(card: try XCTUnwrap(alice.app.snapshot).invitation)
            let help = HelpModel(friend.app, card: try XCTUnwrap(friend.app.invitation))
            help.setup.name = name
            await help.accept(isRecovering: false)
            await town.settle()
            XCTAssertEqual(alice.attention.filter { $0.route == .link(friend.link) }.count, 1)
            try await alice.scan(friend)
            friends.append(friend)
        }
        let trustees = await alice.trustees()
        for other in trustees.others { trustees[isTrustee: other.id] = true }
        trustees.threshold = 100
        await trustees.save()
        await town.settle()
        let stored = await backUp.answer()
        XCTAssertEqual(stored, .stored(isBackedUp: true))
        XCTAssertEqual(HeadlineModel(alice.app).banner.title, "Backed up")

        await town.lose(alice)
        let new = await start(town)
        let restore = try await new.restore()
        await turnOn(new)
        var page = try await restore.page()
        XCTAssertEqual(page.rows.map(\.route), [.reconnect])
        for friend in friends {
            let request = try await friend.request(from: new)
            await town.settle()
            XCTAssertFalse(request.offersMeeting, "the app has no camera")
            let name = try XCTUnwrap(friend.app.card).name
            await request.callAndApprove(typing: try XCTUnwrap(new.page(of: name).callCode))
        }
        await town.settle()
        town.clock.advance(hours: 73)
        await town.settle()

        page = try await restore.page()
        XCTAssertEqual(page.choices.count, 0, "she has not checked it yet")
        guard case .found(let id) = page.rows.first?.route else { return XCTFail("no vault was found") }
        let found = try XCTUnwrap(FoundModel(new.app, id: id))
        XCTAssert(found.banner.detail.hasPrefix("A key of Purse"))
        await found.accept()
        XCTAssertEqual(new.app.path, [])
        page = try await restore.page()
        XCTAssert(page.rows[0].detail.hasPrefix("Recovered with the help of"))
        try await restore.choose("Use “Wallet”")
        let restored = await restore.task.value
        XCTAssertEqual(restored, .restored(secret: Data("seed words".utf8), isBackedUp: false))
        XCTAssertNil(new.apollo.presenter.sheet)
        for system in (friends + [alice, new]).map(\.system) {
            XCTAssertEqual(
                [system.permissionRequests, system.posts, system.reminders.count, system.scheduled.count],
                [0, 0, 0, 0])
        }
    }
}
