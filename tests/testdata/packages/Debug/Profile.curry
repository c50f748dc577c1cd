module Debug.Profile where

data ProcessInfo = RunTime | ElapsedTime | Memory | Code | Stack | Heap | Choices | GarbageCollections
  deriving Eq

getProcessInfos :: IO [(ProcessInfo, Int)]
getProcessInfos external

garbageCollect, garbageCollectorOff, garbageCollectorOn :: IO ()
garbageCollect, garbageCollectorOff, garbageCollectorOn external
