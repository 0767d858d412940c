import Foundation

@available(iOS 17, macOS 14, *)
enum SyncSchedule {
    static let foregroundInterval: Duration = .seconds(20)
    /// How often the news is looked at during a sync that lasts.
    static let interimInterval: Duration = .seconds(5)
    /// Without a good sync for this long, the user is asked to open the app.
    static let idleTime: TimeInterval = 7 * 86_400
    /// Longer than iOS lets an app go on after it was left.
    static let sendingTime: TimeInterval = 60

    /// ntfy cannot wake this app, so it has to look for messages.
    private static let longestWait: TimeInterval = 3600
    private static let shortestWait: TimeInterval = 60
    private static let retryWait: TimeInterval = 900

    static func afterSuccess(nextWake: Date?, now: Date) -> Date {
        now + min(max((nextWake ?? .distantFuture).timeIntervalSince(now), shortestWait), longestWait)
    }

    static func afterFailure(now: Date) -> Date {
        now + retryWait
    }
}
