<resources>
    <!-- The setting -->
    <string name="apollo_others">Other servers</string>
    <string name="apollo_others_on">On</string>
    <string name="apollo_others_off">Off</string>
    <string name="apollo_others_intro">Each phone gets its messages on a server of its own choice. Your card then names yours, so your contacts and your next phone can use any.</string>
    <string name="apollo_others_switch">Write to contacts on their servers</string>
    <string name="apollo_others_on_detail">While this is on, each of those servers sees this phone’s network address, and when it writes.</string>
    <string name="apollo_others_off_detail">Nothing reaches a contact on another server, not even your objection to an impostor.</string>
    <string name="apollo_others_off_confirm">Nothing will reach a contact on another server: no backup, and not even your objection if someone poses as you.</string>
    <string name="apollo_others_off_former">The servers that you have left are given up too, which starts every contact’s wait over.</string>
    <string name="apollo_others_allow">Allow other servers</string>

    <!-- Servers that the user has left -->
    <string name="apollo_former">Servers that you have left</string>
    <string name="apollo_former_read">Left on %1$s. It is still read, for contacts who write there.</string>
    <string name="apollo_former_unread">Left on %1$s. It can’t be read just now.</string>
    <string name="apollo_former_give_up">Give this server up</string>
    <string name="apollo_former_give_up_confirm">This phone will stop reading %1$s. An objection may lie there, so the wait of every recovery that you have approved by a call starts over.</string>
    <string name="apollo_item_former">A server that you have left can’t be read</string>
    <string name="apollo_item_former_wait">A contact’s recovery waits for a server that you have left</string>
    <string name="apollo_item_former_detail">An objection may lie on %1$s, so no wait ends until it is read. If it is gone for good, give it up.</string>

    <!-- The user's own wait -->
    <string name="apollo_wait">Your time to object</string>
    <string name="apollo_wait_intro">When a contact approves a new phone in your name by a call, this phone gets time to object. A longer time is safer if you seldom open this app, and makes your own recovery slower. A meeting needs no wait.</string>
    <string name="apollo_wait_none">No wish of your own</string>
    <string name="apollo_wait_none_detail">Each contact’s phone decides, and most wait a day</string>
    <string name="apollo_wait_shorter">A shorter time takes effect only after the longer one has passed. Contacts with an older app keep to their own.</string>

    <!-- Trouble with a contact's server -->
    <string name="apollo_item_unreached">Your messages don’t reach some contacts</string>
    <string name="apollo_item_unreached_warning">Your warning has not reached some contacts</string>
    <string name="apollo_item_unreached_who">This concerns %1$s.</string>
    <string name="apollo_item_unreached_more">others</string>
    <string name="apollo_unreached">Your messages don’t reach them</string>
    <string name="apollo_problem_off">They use %1$s, and other servers are off on this phone. If you allow them, each sees this phone’s network address.</string>
    <string name="apollo_problem_refused">This phone won’t write to %1$s, which is not secure or is on a private network. Ask them to move to a public server, and to send you their card again.</string>
    <string name="apollo_problem_unreachable">%1$s does not answer as it should. This phone keeps trying. If they have moved to another server, get their card again.</string>
    <string name="apollo_problem_closed">%1$s takes messages only from its own users. Ask them to have whoever runs it let everyone write.</string>
    <string name="apollo_problem_busy">%1$s asks for fewer messages. This phone keeps trying. If it lasts, ask them to have whoever runs it raise its limits.</string>
    <string name="apollo_problem_given_up">They use %1$s, which this phone no longer reads. Ask them to move to your server, or to allow other servers and add your card again.</string>
    <string name="apollo_action_get_card">Get their card again</string>
    <string name="apollo_contact_server">Their server</string>
    <string name="apollo_contact_elsewhere">Their phone has never answered. It may be on another server, so ask them to send you their card from it.</string>

    <!-- A request's wait -->
    <string name="apollo_request_wait_length">After you approve, their old phone has %1$s to object. Then the pieces go out.</string>
    <string name="apollo_item_untold">A contact’s old phone can’t be told, so no wait can start</string>
    <string name="apollo_item_untold_meet">A meeting with %1$s still works, and needs no wait.</string>
    <string name="apollo_untold_refused">This phone won’t write to its server, %1$s, which is not secure or is on a private network.</string>
    <string name="apollo_untold_given_up">Its server is %1$s, which this phone no longer reads.</string>
    <string name="apollo_untold_unreachable">Its server, %1$s, does not answer as it should. This phone keeps trying.</string>
    <string name="apollo_request_waiting_untold">Approved, but the wait has not begun</string>
    <string name="apollo_action_meet">Approve face to face</string>

    <!-- The server on a card -->
    <string name="apollo_link_server">This card says that %1$s now uses %2$s. If it came from them, let this phone look for them there.</string>
    <string name="apollo_link_server_take">Look for %1$s there</string>
    <string name="apollo_link_damaged">The server’s address on this card is cut short or mistyped, so their phone may not be reached. Ask them to send the card again.</string>
</resources>
