package dev.jsse.clients;

import dev.jsse.kit.PrivateMembersContract;

class PrivateMembersTest extends PrivateMembersContract {

    PrivateMembersTest() {
        super("clients");
    }
}
