import XCTest

/// Fails unless `isSo` becomes true in time. A loaded machine may take long over anything.
public func eventually(
    within limit: Duration = .seconds(60), file: StaticString = #filePath, line: UInt = #line,
    isolation: isolated (any Actor)? = #isolation, _ isSo: () async throws -> Bool
) async throws {
    let end: ContinuousClock.Instant = .now + limit
    while try await !isSo() {
        guard .now < end else { return XCTFail("it did not come about in \(limit)", file: file, line: line) }
        try await Task.sleep(for: .milliseconds(20))
    }
}
