-- Each function below a comment with marks is a test: an action, or a string
-- whose values are lines. The marks are:
--   >  a line of the output
--   !  the ending, where LINE is that of the function's rule
--   ?  the search strategy, and how many values to ask for
module Machine where

import Control.Search.SearchTree (SearchTree (..), someSearchTree)
import Control.Search.Unsafe (allValues, oneValue)
import Curryspec.Goal (answer, unshown)
import Data.IORef
import Data.Time
import System.IO.Unsafe (isGround, spawnConstraint, unsafePerformIO)

term :: a -> String
term x = answer [] (unshown x)

coin :: Int
coin = 0 ? 1

nats :: Int -> Int
nats n = n ? nats (n + 1)

loop :: Int -> a
loop n = loop n

total :: [Int] -> Int
total = foldr (+) 0

infix 4 :+

data Shape = Dot | Line Int Int | Box { width :: Int, inner :: Shape } | Int :+ Int

------------------------------------------------------------------------------
-- Numbers

limit :: Int
limit = 4611686018427387903

-- > [4611686018427387904,-4611686018427387905,21267647932558653957237540927630737409,4611686018427387904]
overflow :: String
overflow = term [limit + 1, negate limit - 2, limit * limit, (negate limit - 1) `div` (-1)]

-- > [True,True,True,False,True]
bigAndSmallCompare :: String
bigAndSmallCompare = term [big - 1 == limit, big == limit + 1, limit < big, big <= negate big, negate (big * 2) < 0]
 where big = limit + 1

-- > [(3,1,3,1),(-4,1,-3,-1),(-4,-1,-3,1),(3,-1,3,-1),(0,0,0,0)]
division :: String
division = term [(div a b, mod a b, quot a b, rem a b) | (a, b) <- [(7, 2), (-7, 2), (7, -2), (-7, -2), (0, 5 :: Int)]]

-- > (-142857142857142857143,1,-142857142857142857142,-6)
bigDivision :: String
bigDivision = term (div a 7, mod a 7, quot a 7, rem a 7) where a = -1000000000000000000000 :: Int

-- > [4611686018427387905,3]
earlyArithmeticOverflows :: String
earlyArithmeticOverflows = term (map (\n -> n `seq` head [n + 1 + 1, n `div` 0]) [limit, 1])

-- > "bfsi"
literalsOfEachKind :: String
literalsOfEachKind = term [big (limit + 1), float 0.5, big 1, float 1.5]
 where
  big :: Int -> Char
  big n = case n of { 4611686018427387904 -> 'b'; 1 -> 's'; _ -> '?' }
  float :: Float -> Char
  float x = case x of { 0.5 -> 'f'; _ -> 'i' }

-- > (0.30000000000000004,-0.0,Infinity,100000000000000000000,2)
floats :: String
floats = term (0.1 * 3 :: Float, negate 0 :: Float, 1 / 0 :: Float, truncate (1e20 :: Float) :: Int, round (2.5 :: Float) :: Int)

------------------------------------------------------------------------------
-- Laziness

-- > ([1,2,1,2,1],[7,7])
cyclicLet :: String
cyclicLet = let { xs = 1 : ys; ys = zs; zs = 2 : xs; a = b; b = 7 } in term (take 5 (xs :: [Int]), [a, b :: Int])

-- > 2001000
deepRecursion :: String
deepRecursion = term (total [1 .. 2000])

-- > ([2,4,6],[1,3,5])
selectors :: String
selectors = term (halves [1 .. 6 :: Int])
 where
  halves []       = ([], [])
  halves (x : xs) = let (as, bs) = halves xs in if even x then (x : as, bs) else (as, x : bs)

-- ! no value: an expression needs its own value
selectorCycle :: String
selectorCycle = let p = (fst p, 'x') in p `seq` total [1 .. 9] `seq` fst p

-- > [15,15,15]
partialCalls :: String
partialCalls = term [f 1 2 3 4 5 | f <- [five, \a b -> five a b, \a -> id (five a)]]
 where five a b c d e = a + b + c + d + e :: Int

fibs :: [Int]
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)

evens, odds :: [Int]
evens = 0 : map (+ 1) odds
odds  = map (+ 1) evens

-- > (55,6,7)
-- > (89,8,9)
constantsUnderChoice :: String
constantsUnderChoice = let n = coin in n `seq` term (fibs !! (10 + n), evens !! (3 + n), odds !! (3 + n))

------------------------------------------------------------------------------
-- Search

-- > (0,0)
-- > (1,1)
callTimeChoice :: String
callTimeChoice = let x = coin in term (x, x)

-- > (_a,Line _b 1,_a:_c,Box {width = -1, inner = -2 :+ 3})
showsVariables :: String
showsVariables = let a, b, c free in term (a :: Int, Line b 1, a : c, Box (-1) (-2 :+ 3))

-- > ([],[1,2])
-- > ([1],[2])
-- > ([1,2],[])
narrowing :: String
narrowing | xs ++ ys =:= [1, 2 :: Int] = term (xs, ys) where xs, ys free

-- ! no value: the two sides of =:= differ
occurCheck :: String
occurCheck | xs =:= 'a' : xs = xs where xs free

-- > 'c'
patternIsLazy :: String
patternIsLazy = term (final [failed, failed, 'c']) where final (_ ++ [x]) = x

twice :: a -> (a, a)
twice x = (x, x)

-- > [[1]]
patternRepeatsVariable :: String
patternRepeatsVariable = term (allValues (same (id [1], id [1] ? [2] ? failed)))
 where
  same :: ([Int], [Int]) -> [Int]
  same (twice x) = x

-- > [[1,2,3],[1,3,2],[2,1,3],[2,3,1],[3,1,2],[3,2,1]]
nestedChoices :: String
nestedChoices = term (allValues (foldr insert [] [3, 2, 1 :: Int]))
 where insert x ys = (case ys of y : zs -> y : insert x zs) ? x : ys

-- > 1
-- > 2
-- ? bfs 2
breadthFirst :: String
breadthFirst = term (left ? 1 ? 2 :: Int) where left = left' 0
                                                left' n = left' (n + 1 :: Int) ? failed

-- > (0,0)
-- > (0,1)
-- > (1,0)
-- ? bfs 3
breadthFirstKeepsSharing :: String
breadthFirstKeepsSharing = let { x = nats 0; y = nats 0 } in x `seq` y `seq` term (x * 1, y * 1)

-- > 500500
-- ? fair 1
fairPassesLoop :: String
fairPassesLoop = term (loop 0 ? total [1 .. 1000])

------------------------------------------------------------------------------
-- Residuation

-- > (3,6,7)
waits :: String
waits | z =:= y + 1 & y =:= x * 2 & x =:= 3 = term (x, y, z :: Int) where x, y, z free

-- > 4
fieldsAreConcurrent :: String
fieldsAreConcurrent | (x + 1, x) =:= (y, 3) = term (y :: Int) where x, y free

-- > (2,2)
-- > (3,3)
threadsShareWork :: String
threadsShareWork | a =:= s & b =:= s & x =:= (1 ? 2) = term (a, b)
 where a, b, x free
       s = x + 1 :: Int

-- > 1275
consumerAndProducer :: String
consumerAndProducer | s =:= total (ensureSpine xs) & produce 50 xs = term s
 where
  s, xs free
  produce :: Int -> [Int] -> Bool
  produce n ys = if n == 0 then ys =:= [] else let zs free in ys =:= n : zs &> produce (n - 1) zs

-- > 2
spawned :: String
spawned = let x, y free in spawnConstraint (y =:= x + 1) (x =:= 1 &> term (y :: Int))

-- ! no value
blackHoleBesideThread :: String
blackHoleBesideThread = let { x free; y = not y } in term ((if x then x else x) & x =:= y)

-- ! no value
blackHoleAroundThread :: String
blackHoleAroundThread = let { x free; c = (if x then x else x) & c } in term c

-- > caught
-- ! no value
caughtFailureFailsAgain :: IO ()
caughtFailureFailsAgain = do
  y <- return (null (tail (tail "a")))
  catch (print y) (\_ -> putStrLn "caught")
  let x free
  print ((if x then x else x) & x =:= y)

-- ! suspended: + waits for a free variable that nothing binds
suspends :: String
suspends = let x free in term (x + 1 :: Int)

------------------------------------------------------------------------------
-- Capsules

-- > [0,1,2]
valuesAreLazy :: String
valuesAreLazy = term (take 3 (allValues (nats 0)))

-- > (0,[5,6,7])
-- > (1,[5,6,7])
valuesOutlastBacktracking :: String
valuesOutlastBacktracking = let vs = allValues (5 ? 6 ? 7 :: Int) in vs `seq` term (coin, vs)

-- > [[0,1],[10,11]]
nested :: String
nested = term (allValues (let x = 0 ? 10 in x `seq` allValues (x + coin)))

-- > ([True],Nothing,_a)
capsuleBindsCopies :: String
capsuleBindsCopies = let x free in term (allValues (solve x), oneValue (failed :: ()), x)

-- > (Just (1,_a),0,Just 3)
-- > (Just (1,_a),1,Just 3)
oneValueIsUndone :: String
oneValueIsUndone = let x = coin; y free in
  term (oneValue (x == 1 &> (x, y :: ())), x, oneValue ((let z free in z + 1 =:= (2 :: Int) &> 2) ? 3 :: Int))

-- > ([1],[2],[3],[4],1201)
valuesStayLazy :: String
valuesStayLazy = xs `seq` term (first (1 ? loop 0), first (2 ? error "late"), first (3 ? unknown + 1),
  first (4 ? length (allValues (nats 0))), length (allValues (anyOf xs ? 0)))
 where xs = normalForm [1 .. 1200 :: Int]
       first :: Int -> [Int]
       first x = take 1 (allValues x)

-- > [[2,3],[2,3]]
listOfValuesEntersCapsule :: String
listOfValuesEntersCapsule = case allValues (1 ? 2 ? 3 :: Int) of _ : rest -> term (allValues (rest ? rest))

-- > Or (Value 1.5) (Or (Fail 0) (Value 2.5))
searchTree :: String
searchTree = term (someSearchTree (1.5 ? ((1 =:= total [1 .. 9] &> 0) ? 2.5 :: Float)))

------------------------------------------------------------------------------
-- Actions

attempt :: IO () -> IO ()
attempt action = action `catch` print

-- > i/o error: first
-- > i/o error: first
-- > user error: second
errorIsRaisedAgain :: IO ()
errorIsRaisedAgain = let x = error "first" + 1 :: Int in do
  attempt (print x)
  attempt (print (x + 1))
  attempt (ioError (userError "second"))

-- > nondet error: an IO action is non-deterministic
-- > i/o error: inside
-- > 3
choicesInActions :: IO ()
choicesInActions = do
  attempt (print coin)
  attempt (print (allValues (1 ? error "inside" :: Int) !! 1))
  print (let x = 1 ? 2 ? 3 ? 4 :: Int in x * x == 9 &> x)

-- > [1]
-- > 0
effectInSearchIsLazy :: IO ()
effectInSearchIsLazy = do
  ref <- newIORef (0 :: Int)
  print (take 1 (allValues (1 ? unsafePerformIO (writeIORef ref 1 >> return (2 :: Int)))))
  readIORef ref >>= print

-- > ab
-- > c
bindingsLast :: IO ()
bindingsLast = let xs, x free in doSolve (xs ++ [x] =:= "abc") >> putStrLn xs >> putStrLn [x]

-- > caught
-- > [(0,100),(1,101)]
choiceOutlastsCatch :: IO ()
choiceOutlastsCatch = do
  let x = coin
      y = 100 + length (replicate x 'a')
  catch (y `seq` error "later") (\_ -> putStrLn "caught")
  print (allValues (x, y))

-- > [0,1]
-- > [[1],[0]]
referenceOutlastsBacktracking :: IO ()
referenceOutlastsBacktracking = do
  ref <- newIORef []
  let note x = x `seq` unsafePerformIO (modifyIORef ref ([x] :) >> return x)
  print (if note coin > 5 then [] else failed ? [0, 1 :: Int] `when'` ref)
  readIORef ref >>= print
 where when' xs ref = length (unsafePerformIO (readIORef ref)) == 2 &> xs

runTwice :: Int -> IO () -> IO ()
runTwice n action = if n == 0 then action >> action else runTwice (n - 1) action

lastly :: Int -> IO () -> IO () -> IO ()
lastly n a b = if n == 0 then a else if n == 1 then b else print n >> lastly (n - 2) a b

-- An action that runs runTwice shares its choice, and its unsafe effect.
-- > 1
-- > 1
-- > 1
-- > 3
-- > b
sharedAction :: IO ()
sharedAction = do
  ref <- newIORef (0 :: Int)
  runTwice 3 (let n = unsafePerformIO (modifyIORef ref (+ 1) >> readIORef ref) in n `seq` print n)
  readIORef ref >>= print
  lastly 3 (putStrLn "a") (putStrLn "b")

-- > 7
resultIsLazy :: IO ()
resultIsLazy = do
  xs  <- mapM (\n -> if n > 1 then return (error "looked at") else return n) (take 3 (iterate (+ 1) (1 :: Int)))
  ref <- newIORef (loop 0)
  _   <- readIORef ref
  writeIORef ref (xs !! 2) >> writeIORef ref (head xs + 6)
  readIORef ref >>= print

-- Writing an IORef is an effect, so no second branch may get there.
-- > nondet error: an IO action is non-deterministic
-- > 0
-- > 2
choiceBeforeReference :: IO ()
choiceBeforeReference = do
  ref <- newIORef 0
  attempt (writeIORef ref $! coin)
  readIORef ref >>= print
  let x = coin + 1
  x == 2 &> writeIORef ref x
  readIORef ref >>= print

-- > 2001000
oldReferences :: IO ()
oldReferences = do
  refs <- mapM newIORef (replicate 4 [])
  mapM_ (\n -> modifyIORef (refs !! (n `mod` 4)) (n :)) [1 .. 2000]
  mapM readIORef refs >>= print . total . concat

------------------------------------------------------------------------------
-- Speculation

data Vec = Vec Float Int

step :: Int -> Vec -> Vec
step k v = Vec (case v of Vec x n -> if n > k then sqrt x else x * 2 + fromInt n) (case v of Vec _ n -> n * n `div` k)

steps :: Int -> Vec -> [Vec]
steps k v = v : steps k (step k v)

-- The integers outgrow a word, a divisor is zero, and what is not needed chooses, fails and loops.
-- > [(16.0,9),(4.0,40),(2.0,800),(1.4142135623730951,320000),(1.189207115002721,51200000000),(1.0905077326652577,1310720000000000000000)]
-- > 3
-- > (2.0,0)
-- > (3.0,0)
speculation :: String
speculation = show [(x, n) | Vec x n <- take 6 (steps 2 (Vec 16 9))]
            ? show (length [() | Vec _ _ <- take 3 (steps 0 (Vec (1 ? 2) 1 ? failed))] + length (take 0 (steps 1 (loop 0))))
            ? case steps 5 (Vec 1 coin) !! 1 of Vec x n -> show (x, n)

-- Each choice returns through a chain of suspensions to a guard, and the same test serves where False counts.
-- > ([1,2,3,4,5,6],False)
-- > ([1,2,3,4,5,6],True)
guardedSearch :: String
guardedSearch = show (checked (shuffle [4, 1, 6, 3, 5, 2]), rises 0 [2, 1 ? 3])
 where shuffle        = foldr put []
       put x ys       = x : ys
       put x (y : ys) = y : put x ys

-- Producers are run ahead, up to what chooses, fails, loops, is free, is big or is being evaluated.
-- > (820,820,820,40)
-- > [4611686018427387903,4611686018427387904,4611686018427387905]
-- > [233,377,610]
-- > (40,1600,[0])
-- > (40,1600,[1])
-- > (1023,8)
producers :: String
producers = let xs = [1 .. 40] ; first40 rest = total (take 40 (map (+ 0) ((xs ++) $!! [] ) ++ rest)) in
              show (first40 failed, first40 (loop 0), first40 ([1] ? [2]), length (take 40 (xs ++ unknown)))
          ? show (take 3 (drop 2 [4611686018427387901 ..]))
          ? (let fibs = 0 : 1 : zipWith (+) fibs (tail fibs) in show (take 3 (drop 13 fibs)))
          ? (let (odds, rest) = span odd (id $!! [1, 3 .. 79] ++ [2]) in show (length odds, total odds, map (const coin) rest))
          ? show (size (grow 10), leftmost (mirror (grow 80)) 72)

data Tree = Tip | Fork Tree Int Tree

grow :: Int -> Tree
grow n = if n == 0 then Tip else Fork (grow (n - 1)) n (grow (n - 1))

mirror :: Tree -> Tree
mirror Tip          = Tip
mirror (Fork l n r) = Fork (mirror r) n (mirror l)

size :: Tree -> Int
size Tip          = 0
size (Fork l _ r) = size l + 1 + size r

leftmost :: Tree -> Int -> Int
leftmost (Fork l n _) depth = if depth == 0 then n else leftmost l (depth - 1)

-- A large term is known to be normal only while the evaluations and bindings within it last.
-- > ("x0","x0")
-- > ("x1","x1")
-- > (True,True)
-- > (False,False)
knownNormalForms :: String
knownNormalForms = (let text = replicate 100 'x' ++ show coin in twice (drop 99) text)
                 ? (let b free; list = replicate 100 True ++ [b] in length list `seq` ((b =:= True ? success) &> twice isGround list))
 where twice f x = let check y = f $!! y in check x `seq` show (check x, check x)

------------------------------------------------------------------------------
-- Loops

-- The states differ in arity, permute their arguments, and pass the small integers.
-- > 3719873564497881203736576
automaton :: String
automaton = show (stateA 1 2 [i * i `div` 7 | i <- [1 .. 300]])

stateA :: Int -> Int -> [Int] -> Int
stateA p q []       = p + q
stateA p q (x : xs) = case x `mod` 3 of
  0 -> stateA q (p + x) xs
  1 -> stateB (p * q `mod` 1000003 + x) xs
  _ -> stateC q x p xs

stateB :: Int -> [Int] -> Int
stateB p []       = p
stateB p (x : xs) = case x `mod` 4 of
  0 -> stateA p x xs
  1 -> stateB (p * 4611686018427387904) xs
  _ -> stateC x p (p + 1) xs

stateC :: Int -> Int -> Int -> [Int] -> Int
stateC p q r []       = p + q + r
stateC p q r (x : xs) = case x `mod` 5 of
  0 -> stateA r (q - p) xs
  1 -> stateB (p + q + r) xs
  _ -> stateC q r p xs

------------------------------------------------------------------------------
-- Places

-- > (CalendarTime 2001 9 9 1 46 40 0,CTime 999996400)
calendar :: String
calendar = term (prim_toUTCTime (CTime 1000000000), prim_toClockTime (CalendarTime 2001 9 9 1 46 40 3600))

-- ! LINE:25: error: the external function Data.Time.unknownToTheMachine is not implemented
unknownExternal :: String
unknownExternal = show (unknownToTheMachine 1 2 3)

-- ! LINE:19: no value: a call of head has failed
failureHasPlace :: String
failureHasPlace = head (filter null ["a"])

-- The message names the function in whose text the guard is, even where that has been inlined.
-- ! no value: a call of checked has failed
failureHasAuthor :: String
failureHasAuthor = show (checked (map (+ 1) ([5 ? 6, 7, 8] ++ [1 .. 4 ? 5])))

checked :: [Int] -> [Int]
checked xs | rises 0 xs = xs

rises :: Int -> [Int] -> Bool
rises _ []       = True
rises x (y : ys) = x <= y && rises y ys

-- ! LINE:27: error: division by zero
errorHasPlace :: String
errorHasPlace = 'x' : tl (1 `div` length "") where tl = show

-- A search whose branches all fail at once must not hold up an earlier value.
-- > 1
firstOfHugeSearch :: String
firstOfHugeSearch = show (head (allValues (1 ? deadEnds 80)))

deadEnds :: Int -> Int
deadEnds n | n > 0 = let m = n - 1 in m `seq` (deadEnds m ? deadEnds m)
