import Foundation
import XCTest

@testable import CardInbox

final class CardInboxTests: XCTestCase {
    private let container = FileManager.default.temporaryDirectory.appending(path: UUID().uuidString)
    private var inbox: CardInbox { CardInbox(container: container) }

    override func tearDownWithError() throws {
        try FileManager.default.removeItem(at: container)
    }

    func testASharedTextIsHandedOverOnce() {
        XCTAssert(CardInbox.receive("a card", into: inbox).hasPrefix("Now open"))
        XCTAssertEqual([inbox.take(), inbox.take()], [["a card"], []])
    }

    func testAnInvitationKeepsTheAddressAfterItsLink() throws {
        let text = "Paste this: apollo://card/AQE-_a?server=aHR0cHM6Ly9-_w\n\n"
        try inbox.leave(text)
        XCTAssertEqual(inbox.take(), [text])
    }

    func testTheShareExtensionSaysWhyItTakesNothing() throws {
        XCTAssert(CardInbox.receive("text", into: nil).hasPrefix("Sharing isn’t set up"))
        XCTAssert(CardInbox.receive(" \n", into: inbox).hasPrefix("There is no text"))
        let longest = String(repeating: "a", count: CardInbox.longestText)
        XCTAssert(CardInbox.receive(longest + "a", into: inbox).hasPrefix("That text is too long"))
        for _ in 0..<CardInbox.mostTexts { try inbox.leave(longest) }
        XCTAssert(CardInbox.receive("text", into: inbox).hasPrefix("Many cards are waiting"))
        XCTAssertEqual(inbox.take().count, CardInbox.mostTexts)
    }
}
