<resources>
    <string name="apollo_token">Access token (optional)</string>
    <string name="apollo_token_help">Only if whoever runs the server gave you one</string>
    <string name="apollo_token_saved">A token is saved. Enter a new one to replace it.</string>
    <string name="apollo_token_invalid">A token has only plain letters, digits and signs, and no spaces</string>
    <string name="apollo_token_remove">Remove the saved token</string>

    <string name="apollo_delivery">Connection</string>
    <string name="apollo_delivery_last">Last good sync: %1$s</string>
    <string name="apollo_delivery_never">This phone has not synced yet</string>
    <string name="apollo_delivery_failing">Failing since %1$s</string>
    <string name="apollo_delivery_retention">Keeps messages for %1$s</string>
    <string name="apollo_delivery_now">Sync now</string>
    <string name="apollo_delivery_phone">This phone’s settings</string>
    <string name="apollo_notify_delivery">There is trouble with the message server</string>

    <!-- Trouble with the server -->
    <string name="apollo_fault_down">The server is out of order</string>
    <string name="apollo_fault_of_app">The makers of {app} must mend this. Look for an update, or tell them.</string>
    <string name="apollo_fault_rate">The server asks this phone to slow down</string>
    <string name="apollo_fault_quota">The server’s quota is used up</string>
    <string name="apollo_fault_quota_detail">Backups and warnings wait until it is renewed. Enter a token with a higher limit, or move to another server.</string>
    <string name="apollo_fault_token">The server needs a valid token</string>
    <string name="apollo_fault_token_detail">Ask whoever runs the server for one, and enter it.</string>
    <string name="apollo_fault_mailbox">The server won’t hand over your messages</string>
    <string name="apollo_fault_mailbox_detail">No warning can reach you. Enter a token, or ask whoever runs the server to let this phone read its mailbox.</string>
    <string name="apollo_fault_recipient">The server refuses messages for a contact</string>
    <string name="apollo_fault_recipient_detail">The others get theirs. Enter a token that may write to everyone, or ask whoever runs the server.</string>
    <string name="apollo_fault_address">There is no message server at this address</string>
    <string name="apollo_fault_moved">The server has moved</string>
    <string name="apollo_fault_address_detail">Check the address with whoever runs the server, or enter another one.</string>
    <string name="apollo_fault_reply">Something else answers in the server’s place</string>
    <string name="apollo_fault_reply_detail">This Wi-Fi may want you to sign in. If it lasts, check the server’s address.</string>
    <string name="apollo_fault_length">The server takes only short messages</string>
    <string name="apollo_fault_length_detail">Ask whoever runs it to allow 4 KB, or move to another server.</string>
    <string name="apollo_fault_refused">This phone won’t write to that server</string>
    <string name="apollo_fault_certificate">The server’s certificate is not trusted</string>
    <string name="apollo_fault_certificate_detail">This Wi-Fi may want you to sign in, or this phone’s date may be wrong. Otherwise the server needs a valid certificate from an authority that {app} trusts.</string>
    <string name="apollo_fault_missed">The server left out some messages</string>
    <string name="apollo_fault_missed_detail">Your contacts’ phones will send them again.</string>
    <string name="apollo_advice_retention">The server keeps messages for only %1$s</string>
    <string name="apollo_advice_retention_detail">Phones that are seldom used will miss them. Ask whoever runs it to keep them for 30 days, or move to another server.</string>

    <!-- Settings of the phone that stand in the way -->
    <string name="apollo_obstacles_none">No setting is known to stand in the way</string>
    <string name="apollo_obstacles_some">This phone may miss a warning</string>
    <string name="apollo_obstacle_network_maybe">Is the server on your own network?</string>
    <string name="apollo_obstacle_network">The server on your network is blocked</string>
    <string name="apollo_obstacle_network_detail">Tap, and allow access to nearby devices.</string>
    <string name="apollo_obstacle_background">Background work is turned off</string>
    <string name="apollo_obstacle_background_detail">Backups and warnings stop when you leave this app. Tap, open the battery page, and allow background use.</string>
    <string name="apollo_obstacle_notifications">Notifications are off</string>
    <string name="apollo_obstacle_notifications_detail">You won’t be told if someone poses as you. Tap to turn them on.</string>
    <string name="apollo_obstacle_no_notifications_detail">{app} can’t tell you if someone poses as you, or if a friend needs you. Look here every day.</string>
    <string name="apollo_obstacle_hibernation">Android will pause this app if you don’t open it</string>
    <string name="apollo_obstacle_hibernation_detail">Backups would stop in a few months. Tap, and turn off the switch for unused apps.</string>
    <string name="apollo_obstacle_standby">Android lets this app run only once a day</string>
    <string name="apollo_obstacle_standby_detail">A warning could come too late. Tap, and turn off battery optimisation for {app}.</string>
</resources>
