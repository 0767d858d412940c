import ApolloRecovery
import Foundation
import XCTest

@testable import ApolloRecoveryUI

@available(iOS 17, macOS 14, *)
final class ArrivalTests: XCTestCase, @unchecked Sendable {
    @MainActor func testACardIsShownOnceWhereSheIsLookingAndDoesNothingByItself() async throws {
        let town = Town()
        let (ben, alice) = (await town.phone("Ben"), await town.phone("Alice"))
        let presenter = alice.apollo.presenter
        presenter.open(try XCTUnwrap(URL(string: "purse://pay?to=ben")))
        XCTAssertNil(presenter.sheet, "that link is the app’s own")
        presenter.open(try XCTUnwrap(URL(string: ben.link)))
        alice.apollo.open(card: ben.link)
        XCTAssertEqual(presenter.sheet?.path, [.link(ben.link)])
        alice.app.close()

        presenter.embeddedAppeared()
        alice.apollo.open(card: ben.link)
        XCTAssertNil(presenter.sheet)
        XCTAssertEqual(presenter.embedded.path, [.link(ben.link)])
        await town.settle()
        XCTAssertEqual(alice.contactNames, [])
        XCTAssertEqual(ben.app.snapshot?.status.requests, [])
        XCTAssertNil(alice.app.scannedCard)
        presenter.embeddedDisappeared()
        XCTAssertEqual(presenter.embedded.path, [])
    }

    @MainActor func testACardIsFoundInAPastedMessageAndTwoAreRefused() async throws {
        let town = Town()
        let (alice, ben) = (await town.phone("Alice"), await town.phone("Ben"))
        let card = try XCTUnwrap(ben.app.snapshot)
        let chatter = String(repeating: "So much news. ", count: 200)
        for text in [
            card.invitation, card.reconnectionInvitation, "\(chatter)(<\(ben.invitation)>).",
            "\(ben.link)\n\n\(ben.invitation)",
        ] {
            alice.app.path = []
            alice.app.open(link: text)
            XCTAssertEqual(alice.app.path, [.link(ben.invitation)])
        }
        alice.app.open(link: "\(ben.link) \(chatter) \(alice.link)")
        XCTAssertEqual(alice.app.path.last, .link(""))
        XCTAssertEqual(alice.contactNames, [])
    }
}
