--- Clocks.
module System.CPUTime (getCPUTime, getElapsedTime) where

--- The processor time that the process has used, in milliseconds.
getCPUTime :: IO Int
getCPUTime external

--- The time since the process started, in milliseconds.
getElapsedTime :: IO Int
getElapsedTime external
