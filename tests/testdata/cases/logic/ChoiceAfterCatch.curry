-- An error that is caught leaves the choices that led to it open for later uses.
import Control.Search.AllValues (getAllValues)

data Nat = Z | S Nat

coin :: Int
coin = 0 ? 1

size :: Nat -> Int
size Z     = 10
size (S _) = 20

raising :: Int -> IO ()
raising n = catch (n `seq` error "later") (\_ -> putStrLn "caught")

main :: IO ()
main = do
  let a = coin
  raising a
  getAllValues a >>= print
  let b = coin
      c = 100 + length (replicate b 'x')
  raising c
  getAllValues (b, c) >>= print
  let d = size unknown + 1
  raising d
  getAllValues d >>= print
