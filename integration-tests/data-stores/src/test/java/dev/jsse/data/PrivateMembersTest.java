package dev.jsse.data;

import dev.jsse.kit.PrivateMembersContract;

class PrivateMembersTest extends PrivateMembersContract {

    PrivateMembersTest() {
        super("data");
    }
}
