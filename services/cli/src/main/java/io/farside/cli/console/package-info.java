/** What every command shares: its flags, its folders of frames, the terminal and the exit status. */
@org.jspecify.annotations.NullMarked
package io.farside.cli.console;
