; @machine pebble
        in    r0
        add   r0, r0, r0
        out   r0
        halt
