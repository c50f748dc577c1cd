module Data.Time where

data ClockTime = CTime Int

getClockTime :: IO ClockTime
getClockTime external
