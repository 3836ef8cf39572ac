/** The Akka actors that run replicates: runners, coordinators and patch actors. */
@NullMarked
package dev.patchwork.actors;

import org.jspecify.annotations.NullMarked;
