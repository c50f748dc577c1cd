-- Declares the primitives of the package "time" that the tests call.
module Data.Time where

data ClockTime = CTime Int

data CalendarTime = CalendarTime Int Int Int Int Int Int Int

prim_toUTCTime :: ClockTime -> CalendarTime
prim_toUTCTime external

prim_toClockTime :: CalendarTime -> ClockTime
prim_toClockTime external

unknownToTheMachine :: Int -> Int -> Int -> Int
unknownToTheMachine external
