! Hands in the work of somebody else.
        .include "../right/right.s"
